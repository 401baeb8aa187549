//! Yeti projects with Java sources and compiled libraries in them.

use crate::Project;

#[test]
fn needed_java_is_compiled_with_or_without_package_folders() {
    let project = Project::new(&[
        ("src/main.yeti", "import a.b.Front; println (Front#twice((+ 1)))"),
        (
            "src/Front.java",
            "/* package wrong; */ package a.b; import yeti.lang.*;
             public class Front {
                 public static Object twice(Fun f) { return f.apply(f.apply(new IntNum(Back.N + c.Deep.n()))); }
             }",
        ),
        ("src/Back.java", "package a.b; class Back { static final int N = 30; }"),
        ("lib/c/Deep.java", "package c; public class Deep { public static int n() { return 10; } }"),
        ("src/Unneeded.java", "not Java at all"),
    ]);
    project.polyfront("build -I lib src/main.yeti --jar app.jar").output();
    assert_eq!(project.java("-jar app.jar").output(), "42\n");
}

#[test]
fn java_and_a_module_may_use_each_other() {
    let project = Project::new(&[
        ("main.yeti", "println ((load counter).run ())"),
        (
            "counter.yeti",
            "module counter;
             class Counter(int step) extends Base
                 int next(Driver driver) step + this#start()
             end;
             {run () = new Driver()#drive()}",
        ),
        ("Base.java", "public class Base { public int start() { return 40; } }"),
        (
            "Driver.java",
            "public class Driver {
                 public String drive() {
                     Base base = new Counter(2);
                     return ((Counter) base).next(this) + \" \" + (counter.eval() != null);
                 }
             }",
        ),
    ]);
    assert_eq!(project.polyfront("run main.yeti").output(), "42 true\n");
}

#[test]
fn faults_in_needed_java_are_shown() {
    let project = Project::new(&[("main.yeti", "println Tool#size()"), ("Tool.java", "public class Tool { int }")]);
    project.polyfront("check main.yeti").assert_fails(1, "Tool.java:1");
}

#[test]
fn a_library_is_used_without_its_source() {
    let project = Project::new(&[
        ("lib/shop/unit.yeti", "module shop.unit; class Item(int n) int size() n end; {one = new Item(1)}"),
        ("lib/shop/stock.yeti", "module shop.Stock; typedef box = {size is number}; {first = (load shop.unit).one}"),
        (
            "app/main.yeti",
            "load shop.stock; grow b is box -> number = b.size + first#size(); println (grow {size = 41})",
        ),
    ]);
    project.polyfront("build lib --jar shop.jar").output();
    assert_eq!(project.polyfront("run --class-path shop.jar app/main.yeti").output(), "42\n");
}
