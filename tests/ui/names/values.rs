// A missing action needs just one value, and an action sees only so far.

univocal::grammar! {
    mod parser;
    token X = r"[a-z]+";
    pub pair -> (&str, &str) { X "=" X }
    pub nothing -> u8 { "(" ")", () }
    pub list -> usize { X ("," more:X)* => more.len() }
    pub inner -> usize { x:(X@at "!")? => at.len() }
    pub idle { X@at }
    pub twice -> &str { x:X mut x:X => x }
}

fn main() {}
