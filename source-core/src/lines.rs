//! Where the lines of a text start. A compiler asks for the line of every expression, so that takes constant time.

/// The bytes of text for each entry of the index: about one line.
const BLOCK: usize = 32;

pub(crate) struct Lines {
    starts: Vec<u32>,
    /// For each block up to the last line's start, how many lines have started by its first byte.
    index: Vec<u32>,
}

impl Lines {
    pub(crate) fn of(text: &str) -> Self {
        let capacity = text.len() / BLOCK + 1;
        let (mut starts, mut index) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        starts.push(0);
        for line_break in memchr::memchr_iter(b'\n', text.as_bytes()) {
            while index.len() * BLOCK <= line_break {
                index.push(starts.len() as u32);
            }
            starts.push(line_break as u32 + 1);
        }
        Self { starts, index }
    }

    /// The line, from 1, that holds the byte at `offset`.
    #[inline]
    pub(crate) fn at(&self, offset: usize) -> u32 {
        let Some(&(mut line)) = self.index.get(offset / BLOCK) else { return self.starts.len() as u32 };
        while self.starts.get(line as usize).is_some_and(|&next| next as usize <= offset) {
            line += 1;
        }
        line
    }

    /// The offset at which `line`, counted from 1, starts.
    pub(crate) fn start(&self, line: u32) -> Option<usize> {
        self.starts.get(line.checked_sub(1)? as usize).map(|&start| start as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_one_more_than_the_breaks_before_it() {
        let lengths = [0, 0, 1, BLOCK - 5, BLOCK - 1, BLOCK, 0, 3 * BLOCK + 1, BLOCK - 2, 2 * BLOCK];
        let whole = lengths.map(|length| "x".repeat(length)).join("\n");
        for text in (0..=whole.len()).map(|end| &whole[..end]) {
            let lines = Lines::of(text);
            for offset in 0..text.len() + 2 {
                let breaks = text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
                assert_eq!(lines.at(offset) as usize, breaks + 1, "{offset} in {text:?}");
            }
        }
    }
}
