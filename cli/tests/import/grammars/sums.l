%%
/\*.*?\*/ ;
//.*?$ ;
sum "SUM"
[0-9]+ "INT"
[a-z0-9]+ "NAME"
late "LATE"
\".*?\" "STRING"
\+ "+"
- "MINUS"
\* '*'
\( "("
\) ")"
\# "#"
\; ";"
[\t\n ]+ ;
. "UNMATCHED"
