//! Any bytes as the interface of a compiled Yeti module. They get a valid checksum, so that they are read in full.

#![no_main]

const USER: &str = "module user;
whole = load library;
load library;
count i is item<'a> -> number = i.count;
size t = case t of Leaf (): 0; Node {left}: size left + 1 esac;
rename () = names := ['new'];
same = whole == load library;
{whole, count, size, rename, code = code 1, first = first [1], larger = larger 'a', leaf = Leaf () is tree}";

const PROGRAM: &str = "load library; println (load library)";

fn checksum(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811C_9DC5, |sum, &byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn sized(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u32).to_be_bytes(), bytes].concat()
}

/// The input is a count of typedefs and then the types. Lengths are supplied here, or most changes would break them.
fn interface(typedefs: u8, types: &[u8]) -> Vec<u8> {
    let names = &["code", "item", "tree"][..usize::from(typedefs % 4)];
    let mut bytes = [&[0, 1, 0][..], &sized(b"library"), &(names.len() as u32).to_be_bytes()].concat();
    bytes.extend(names.iter().flat_map(|name| sized(name.as_bytes())));
    bytes.extend(sized(types));
    bytes.extend(checksum(&bytes).to_be_bytes());
    bytes
}

/// The class `library`, with nothing in it but its interface.
fn class(interface: &[u8]) -> Vec<u8> {
    let text = |text: &str| [&[1, 0, text.len() as u8], text.as_bytes()].concat();
    let header = b"\xCA\xFE\xBA\xBE\0\0\0\x3D\0\x06".to_vec();
    let pool = [text("library"), vec![7, 0, 1], text("java/lang/Object"), vec![7, 0, 3], text("polyfront.YetiModule")];
    let tables = vec![0, 1, 0, 2, 0, 4, 0, 0, 0, 0, 0, 0, 0, 1, 0, 5];
    [header, pool.concat(), tables, sized(interface)].concat()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [typedefs, types @ ..] = input {
        polyfront_fuzz::against_class(class(&interface(*typedefs, types)), &[USER, PROGRAM]);
    }
});
