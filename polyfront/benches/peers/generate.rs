//! Large, well-typed programs.

use std::fs;
use std::path::Path;

use crate::Result;

/// This makes a module about 500 lines long.
const UNITS_PER_MODULE: usize = 14;

/// A project's files: names and contents.
pub(crate) struct Project(pub(crate) Vec<(String, String)>);

impl Project {
    pub(crate) fn write(&self, folder: &Path) -> Result {
        for (name, text) in &self.0 {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, text)?;
        }
        Ok(())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }

    pub(crate) fn lines(&self) -> usize {
        self.0.iter().map(|(_, text)| text.lines().count()).sum()
    }
}

/// Modules that load one another as a binary tree, and `main.yeti`, which calls them all.
pub(crate) fn yeti(modules: usize) -> Project {
    let module = |number| {
        let imported = parent(number).map_or("0".to_owned(), |parent| format!("(load m{parent:04}).score n"));
        let (units, last) = units(include_str!("templates/yeti.txt"), number, imported);
        (format!("m{number:04}.yeti"), format!("module m{number:04};\n{units}{{ score = {last} }}\n"))
    };
    let calls: String = (0..modules).map(|number| format!("sum := sum + (load m{number:04}).score 2;\n")).collect();
    let main = ("main.yeti".to_owned(), format!("var sum = 0;\n{calls}println sum\n"));
    Project((0..modules).map(module).chain([main]).collect())
}

/// The same definitions as [`yeti`] gives, with objects for structures and polymorphic variants for tags.
pub(crate) fn ocaml(modules: usize) -> Project {
    let module = |number| {
        let imported = parent(number).map_or("0".to_owned(), |parent| format!("M{parent:04}.score n"));
        let (units, last) = units(include_str!("templates/ocaml.txt"), number, imported);
        (format!("m{number:04}.ml"), format!("{units}let score = {last}\n"))
    };
    let calls: String = (0..modules).map(|number| format!("let () = sum := !sum + M{number:04}.score 2\n")).collect();
    let main = ("main.ml".to_owned(), format!("let sum = ref 0\n{calls}let () = Printf.printf \"%d\\n\" !sum\n"));
    Project((0..modules).map(module).chain([main]).collect())
}

/// One module's definitions, and the name of its last function. Each unit calls the one before it, and the first
/// evaluates `previous`.
fn units(template: &str, module: usize, mut previous: String) -> (String, String) {
    let (mut text, mut last) = (String::new(), String::new());
    for unit in 0..UNITS_PER_MODULE {
        let tag = format!("{module}x{unit}");
        text +=
            &template.replace('@', &tag).replace("SEED", &(module + unit).to_string()).replace("PREVIOUS", &previous);
        last = format!("score{tag}");
        previous = format!("{last} n");
    }
    (text, last)
}

/// From the number of a class to that of its superclass, if it has one.
pub(crate) type Shape = fn(usize) -> Option<usize>;

pub(crate) const SHAPES: [(&str, Shape); 2] = [("tree", parent), ("chain", |number| number.checked_sub(1))];

pub(crate) fn mini(classes: usize, shape: Shape) -> Project {
    hierarchy("classes.mini", "class Node0 {weight0:int};\n", include_str!("templates/mini.txt"), classes, shape)
}

pub(crate) fn oopsilon(classes: usize, shape: Shape) -> Project {
    let root = "class Node0  - (Integer) weight0.  + (InstanceType) make0.  end\n";
    hierarchy("classes.oop", root, include_str!("templates/oopsilon.txt"), classes, shape)
}

/// Classes that inherit from one another, each with code that uses it.
fn hierarchy(file: &str, root: &str, template: &str, classes: usize, shape: Shape) -> Project {
    let class =
        |number: usize| Some(template.replace('#', &number.to_string()).replace("PARENT", &shape(number)?.to_string()));
    Project(vec![(file.to_owned(), root.to_owned() + &(0..classes).filter_map(class).collect::<String>())])
}

fn parent(number: usize) -> Option<usize> {
    Some(number.checked_sub(1)? / 2)
}
