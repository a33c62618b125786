//! The procedural macro behind `univocal::grammar!`.
