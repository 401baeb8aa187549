//! Checks Yeti, Cogent, Mini, Oopsilon and F natural, and compiles to the JVM.
