univocal::grammar! {
    pub mod conditions;

    token NAME = r"[a-z]";

    pub Top -> String {
        "full" expr_full:Expr_full<Name> => expr_full,
        "plain" expr_plain:Expr_plain<"0"> => expr_plain,
        "sign" sign_2:Sign_2 sign_3:Sign_3 => format!("{:?}", (sign_2, sign_3)),
    }

    // It only passes its parameter on.
    Expr_full<Leaf> -> String {
        l:Expr_full<Leaf> "+" r:Atom_full<Leaf> => format!("({l} + {r})"),
        Atom_full<Leaf>,
    }

    Expr_plain<Leaf> -> String {
        l:Expr_plain<Leaf> "+" r:Atom_plain<Leaf> => format!("({l} + {r})"),
        Atom_plain<Leaf>,
    }

    Atom_full<Leaf> -> String {
        leaf:Leaf => leaf.to_string(),
        "{" "}" => "block".to_string(),
        "(" Expr_full<Leaf> ")",
    }

    Atom_plain<Leaf> -> String {
        leaf:Leaf => leaf.to_string(),
        "?" => "hole".to_string(),
        "(" Expr_full<Leaf> ")",
    }

    Sign_2 -> (&'input str, bool) { token:"+" => (token, false) }

    Sign_3 -> (&'input str, bool) { token:"-=" => (token, true) }

    Name -> &'input str { NAME }

    #[cfg(not(feature = "absent"))] pub Flag -> bool { "on" => false }

    #[cfg(feature = "absent")] pub Flag -> bool { "on" => true }
}
