// State that one action would consume.

struct Names(Vec<String>);

univocal::grammar! {
    mod parser(names: Names);
    pub s -> usize { "a" => names.0.len() }
}

fn main() {}
