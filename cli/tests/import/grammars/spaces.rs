univocal::grammar! {
    pub mod spaces;

    token GAP_TOKEN = r" +,";
    token GAP_TOKEN_2 = r"[ _]";
    token WORD = r"[a-z]+";
    #[priority(1)] skip r"\s+";

    // The white space that LALRPOP skips competes with these.
    pub Top -> Vec<(&'input str, Option<&'input str>)> { (Word Gap?)* }

    Gap -> &'input str { GAP_TOKEN, GAP_TOKEN_2 }

    Word -> &'input str { WORD }
}
