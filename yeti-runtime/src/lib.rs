//! Run-time classes and standard modules for compiled Yeti programs.
