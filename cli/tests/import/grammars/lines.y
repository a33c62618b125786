%grmtools{yacckind: Original(UserAction), recoverer: RecoveryKind::None}
%actiontype Vec<String>
%parse-param prefix: &str
%%
Lines: { vec![] } | Lines Line { $1.extend($2); $1 };
Line: 'WORD' '=' 'WORD' {
    let ((line, column), _) = $lexer.line_col($3.unwrap().span());
    vec![format!("{prefix}{line}:{column} {}", $lexer.span_str($span))]
};
