%grmtools{case_insensitive, allow_wholeline_comments}
%%
// In any case.
[a-z]+ 'WORD'
= '='
\s+ ;
