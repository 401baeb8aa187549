//! What is measured.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use jdk_tools::{Javac, Jdk};
use tempfile::TempDir;

use crate::generate::{self, Project};
use crate::measure::{Job, Measurement, measure};
use crate::table::{Table, times};
use crate::{Result, may};

type Group = fn(&mut Bench) -> Result;

pub(crate) const GROUPS: &[(&str, Group)] = &[
    ("build", build),
    ("scale", scale),
    ("check", check),
    ("may", may),
    ("start", start),
    ("programs", programs),
    ("cogent", cogent),
    ("classes", classes),
    ("mini", mini),
];

const YETI: &str = "Yeti 1.2";
const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/programs");

pub(crate) struct Bench {
    pub(crate) table: Table,
    jdk: Jdk,
    scratch: TempDir,
}

impl Bench {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self { table: Table::default(), jdk: Jdk::find()?, scratch: tempfile::tempdir()? })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn write(&self, name: &str, project: &Project) -> Result<PathBuf> {
        project.write(&self.path(name))?;
        Ok(self.path(name))
    }

    /// The path in an environment variable. If there is none, the table says what was skipped.
    fn find(&mut self, variable: &str, what: &str) -> Option<PathBuf> {
        let path = env::var_os(variable).and_then(|path| path::absolute(path).ok()).filter(|path| path.exists());
        let note = format!("Skipped {what}: set `{variable}` to its full path.");
        if path.is_none() && !self.table.notes.contains(&note) {
            self.table.notes.push(note);
        }
        path
    }

    fn java(&self, folder: &Path) -> Job {
        Job::new(folder, self.jdk.java())
    }

    fn yeti(&mut self, folder: &Path, jvm_options: &[&str]) -> Option<Job> {
        self.find("YETI_JAR", YETI).map(|jar| self.java(folder).with(jvm_options).with(["-jar"]).with([jar]))
    }

    /// Measures `ours` beside each peer that is present, and gives our figures and the first peer's ratio.
    fn compare(&mut self, work: &str, ours: &Job, peers: &[(&str, Option<Job>)]) -> Result<(Measurement, Option<f64>)> {
        let peers: Vec<_> = peers.iter().filter_map(|(name, job)| Some((*name, job.as_ref()?))).collect();
        let figures = measure(&[ours].into_iter().chain(peers.iter().map(|(_, job)| *job)).collect::<Vec<_>>())?;
        let mut peers = peers.iter().zip(&figures[1..]).map(|((name, _), theirs)| (*name, *theirs));
        let ratio = self.table.add(work, figures[0], peers.next());
        for peer in peers {
            self.table.add(work, figures[0], Some(peer));
        }
        Ok((figures[0], ratio))
    }

    /// Builds `paths` with polyfront and with Yeti 1.2, which is also started with only the JVM's quicker compiler.
    fn compare_builds(&mut self, work: &str, folder: &Path, classes: &[&str], paths: &[&str]) -> Result<Option<f64>> {
        let class_path = |flag| classes.iter().flat_map(move |entry| [flag, *entry]);
        let ours = polyfront(folder, "build").with(class_path("--class-path")).writing(&self.path("ours")).with(paths);
        let product = self.path("theirs");
        let mut theirs =
            |jvm_options| Some(self.yeti(folder, jvm_options)?.with(class_path("-cp")).writing(&product).with(paths));
        let peers =
            [(YETI, theirs(&[])), ("Yeti 1.2, `-XX:TieredStopAtLevel=1`", theirs(&["-XX:TieredStopAtLevel=1"]))];
        Ok(self.compare(work, &ours, &peers)?.1)
    }

    fn headline(&mut self, caption: &str, ratio: Option<f64>) {
        self.table.headlines.extend(ratio.map(|ratio| (caption.to_owned(), ratio)));
    }
}

fn polyfront(folder: &Path, command: &str) -> Job {
    Job::new(folder, env!("CARGO_BIN_EXE_polyfront")).with([command])
}

fn build(bench: &mut Bench) -> Result {
    let project = generate::yeti(100);
    let folder = bench.write("yeti-100", &project)?;
    polyfront(&folder, "run").with(["main.yeti"]).printing("642222\n").run()?;
    let ratio =
        bench.compare_builds(&format!("`build`, {} lines of Yeti", project.lines()), &folder, &[], &["main.yeti"])?;
    bench.headline("Build 100 Yeti modules, against Yeti 1.2", ratio);
    Ok(())
}

fn scale(bench: &mut Bench) -> Result {
    let project = generate::yeti(1_000);
    let (small, large) = (bench.write("yeti-100", &generate::yeti(100))?, bench.write("yeti-1000", &project)?);
    let [small, ours] =
        [&small, &large].map(|folder| polyfront(folder, "build").writing(&bench.path("ours")).with(["main.yeti"]));
    let theirs = bench.yeti(&large, &[]).map(|yeti| yeti.writing(&bench.path("theirs")).with(["main.yeti"]));
    let (_, ratio) = bench.compare(&format!("`build`, {} lines of Yeti", project.lines()), &ours, &[(YETI, theirs)])?;
    bench.headline("Build 1,000 Yeti modules, against Yeti 1.2", ratio);
    let figures = measure(&[&small, &ours])?;
    let growth = times(figures[1].seconds / figures[0].seconds);
    bench.table.notes.push(format!("Ten times as many Yeti modules take {growth} times as long to build."));
    Ok(())
}

fn check(bench: &mut Bench) -> Result {
    let (yeti, ocaml) = (generate::yeti(100), generate::ocaml(100));
    let ours = polyfront(&bench.write("yeti-100", &yeti)?, "check").with(["--jobs", "1", "main.yeti"]);
    let on_path = env::var_os("OCAMLC").is_none() && Command::new("ocamlc").arg("-version").output().is_ok();
    let ocamlc = if on_path { Some("ocamlc".into()) } else { bench.find("OCAMLC", "OCaml") };
    let folder = bench.write("ocaml-100", &ocaml)?;
    let theirs =
        ocamlc.map(|ocamlc| Job::new(&folder, ocamlc).with(["-stop-after", "typing", "-c"]).with(ocaml.names()));
    let work = format!("`check --jobs 1`, {} lines of Yeti", yeti.lines());
    let (figures, ratio) =
        bench.compare(&work, &ours, &[("`ocamlc -stop-after typing`, the same in OCaml", theirs)])?;
    bench.headline("Check 100 modules on one core, against ocamlc", ratio);
    let rate = yeti.lines() as f64 / figures.seconds / 1e6;
    bench.table.notes.push(format!("One core checks {rate:.2} million lines of Yeti a second."));
    Ok(())
}

fn may(bench: &mut Bench) -> Result {
    let Some(checkout) = bench.find("MAY_CHECKOUT", "cannam/may") else { return Ok(()) };
    let (java, yeti) = may::self_contained(&checkout)?.0.into_iter().partition(|(name, _)| name.ends_with(".java"));
    let (java, yeti) = (Project(java), Project(yeti));
    // Both compilers would spend the same time in `javac`, so that is done beforehand.
    let (java_folder, folder) = (bench.write("may-java", &java)?, bench.write("may", &yeti)?);
    let java: Vec<_> = java.names().map(|name| java_folder.join(name)).collect();
    Javac::new(&bench.jdk).compile(&java, &folder.join("java-classes"))?;
    let work = format!("`build`, {} files of cannam/may, {} lines", yeti.0.len(), yeti.lines());
    let ratio = bench.compare_builds(&work, &folder, &["java-classes"], &yeti.names().collect::<Vec<_>>())?;
    bench.headline("Build cannam/may, against Yeti 1.2", ratio);
    Ok(())
}

fn start(bench: &mut Bench) -> Result {
    let folder = bench.write("start", &Project(vec![("hello.yeti".to_owned(), "println \"hello\"\n".to_owned())]))?;
    let greet = |job: Job| job.with(["hello.yeti"]).printing("hello\n");
    let theirs = bench.yeti(&folder, &[]).map(greet);
    let (_, ratio) =
        bench.compare("`run`, one line from source to output", &greet(polyfront(&folder, "run")), &[(YETI, theirs)])?;
    bench.headline("Run one line from source, against Yeti 1.2", ratio);
    Ok(())
}

/// Each compiler's code for the same programs, on the same JVM with no options.
fn programs(bench: &mut Bench) -> Result {
    let (folder, jar, classes) = (Path::new(PROGRAMS), bench.path("program.jar"), bench.path("theirs"));
    let mut logarithms = Vec::new();
    for name in ["calls", "pipelines", "sieve", "springs", "trees", "words"] {
        let (source, expected) = (format!("{name}.yeti"), fs::read_to_string(folder.join(format!("{name}.out")))?);
        polyfront(folder, "build").with([&source, "--jar"]).with([&jar]).run()?;
        let ours = bench.java(folder).with(["-jar"]).with([&jar]).printing(&expected);
        let mut theirs = None;
        if let Some((yeti, runtime)) = bench.yeti(folder, &[]).zip(bench.find("YETI_JAR", YETI)) {
            yeti.writing(&classes).with([&source]).run()?;
            let class_path = env::join_paths([&classes, &runtime])?;
            theirs = Some(bench.java(folder).with(["-cp"]).with([class_path]).with([name]).printing(&expected));
        }
        let (_, ratio) = bench.compare(&format!("The compiled `{source}`"), &ours, &[("Yeti 1.2's code", theirs)])?;
        logarithms.extend(ratio.map(f64::ln));
    }
    if !logarithms.is_empty() {
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        bench.table.notes.push(format!("In geometric mean, the compiled programs are {} times as fast.", times(mean)));
        bench.headline("Compiled programs, against Yeti 1.2's code", Some(mean));
    }
    Ok(())
}

/// The reference needs a Haskell toolchain, so its figures are stated: those of its front end, built with `-O1`.
fn cogent(bench: &mut Bench) -> Result {
    let Some(checkout) = bench.find("COGENT_CHECKOUT", "the Cogent file systems") else { return Ok(()) };
    let bilby = Measurement { seconds: 42.3, peak_kilobytes: Some(1_250_000_000 / 1024 + 1) };
    let ext2 = Measurement { seconds: 25.1, peak_kilobytes: None };
    let systems: [(_, _, &[&str]); 2] = [
        ("BilbyFs", bilby, &["impl/fs/bilby/cogent/src/fsop.cogent"]),
        ("ext2", ext2, &["-I", "impl/fs/ext2/cogent/lib", "impl/fs/ext2/cogent/src/super.cogent"]),
    ];
    for (name, stated, arguments) in systems {
        let ours = measure(&[&polyfront(&checkout, "check").with(["-I", "cogent/lib"]).with(arguments)])?[0];
        let ratio =
            bench.table.add(&format!("`check`, {name}"), ours, Some(("Cogent (stated, not from this run)", stated)));
        bench.headline(&format!("Check {name}, against Cogent's stated time"), ratio);
    }
    Ok(())
}

fn classes(bench: &mut Bench) -> Result {
    let languages = [("Mini", generate::mini as fn(_, _) -> _), ("Oopsilon", generate::oopsilon)];
    for (language, generate) in languages {
        for (name, shape) in generate::SHAPES {
            let job = |count: usize| -> Result<Job> {
                let project = generate(count, shape);
                Ok(polyfront(&bench.write(&format!("classes-{count}"), &project)?, "check").with(project.names()))
            };
            let figures = measure(&[&job(1_000)?, &job(10_000)?])?;
            bench.table.add(&format!("`check`, a {name} of 1,000 {language} classes"), figures[0], None);
            bench.table.add(&format!("`check`, a {name} of 10,000 {language} classes"), figures[1], None);
            let growth = times(figures[1].seconds / figures[0].seconds);
            bench
                .table
                .notes
                .push(format!("A {name} of ten times as many {language} classes takes {growth} times as long."));
        }
    }
    Ok(())
}

fn mini(bench: &mut Bench) -> Result {
    let folder = Path::new(PROGRAMS);
    let calls = |job: Job| job.with([folder.join("calls.mini")]).printing("196418\n");
    // The reference seeks its standard module in the current folder.
    let theirs = bench.find("MINI", "Mini's reference").map(|mini| calls(Job::new(&mini.with_file_name(""), &mini)));
    let (_, ratio) =
        bench.compare("`run`, `calls.mini`", &calls(polyfront(folder, "run")), &[("Mini's reference", theirs)])?;
    bench.headline("Run a Mini program, against Mini's reference", ratio);
    Ok(())
}
