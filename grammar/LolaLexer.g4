// The words of Lola. Every character belongs to some token, so lexing never fails: what is
// malformed becomes a token of its own, which the compiler explains.
lexer grammar LolaLexer;

// Never matched here. compiler/syntax/keywords.cpp gives the first four rows to names and
// operators that are special only in one place, and compiler/syntax/layout.cpp makes the last.
tokens {
  Input, Output, Define, Trigger, Fun, Const, Data, Alias, Use, Library, Innerspec, Return,
  Format, Spread, Foreign, Cpp, Haskell, Qualified, As, Hiding, From, When, Forall,
  Partition, By, Until,
  LeftAngle, RightAngle, Alerts,
  BlockStart, BlockEnd, Yields, QualifierLet
}

Space        : [ \t\r\n\f\u00A0]+ -> skip ;
LineComment  : '--' ~[\n]* -> skip ;
CommentStart : '{-' -> pushMode(Comment) ;

Case     : 'case' ;
Deriving : 'deriving' ;
Else     : 'else' ;
If       : 'if' ;
In       : 'in' ;
Let      : 'let' ;
Of       : 'of' ;
Then     : 'then' ;
Where    : 'where' ;
Wildcard : '_' ;

LeftParen    : '(' ;
RightParen   : ')' ;
LeftBracket  : '[' ;
RightBracket : ']' ;
LeftBrace    : '{' ;
RightBrace   : '}' ;
Comma        : ',' ;
Semicolon    : ';' ;

Arrow     : '->' ;
At        : '@' ;
Backslash : '\\' ;
Bar       : '|' ;
Colon     : ':' ;
DotDot    : '..' ;
Equals    : '=' ;
FatArrow  : '=>' ;
HasType   : '::' ;
LeftArrow : '<-' ;
Minus     : '-' ;
Tilde     : '~' ;

Name      : Qualifier* Lower NameTail ;
UpperName : Qualifier* Upper NameTail ;
InfixName : '`' (Name | UpperName) '`' ;

// No operator ends in a minus or a tilde, so `x[-1|-1]`, `y>-5` and `\~x` need no spaces.
Operator : ([~-]? (Symbol | '.'))+ | Qualifier+ (Symbol (Symbol | '.')* | '-') ;

Integer : Digits | '0' [xX] [0-9a-fA-F]+ | '0' [oO] [0-7]+ | '0' [bB] [01]+ ;
Decimal : Digits '.' Digits Exponent? | Digits Exponent ;
String  : '"' StringPart* '"' ;

// HLola's `'x` and `2'f`.
LiftingMark : [0-9]* '\'' ;

Character      : '\'' (~['\\\r\n] | '\\' ~[\r\n] [0-9a-zA-Z]*) '\'' ;
UnclosedString : '"' StringPart* ;
HaskellBlock   : '#HASKELL' .*? ('#ENDOFHASKELL' | EOF) ;
Stray          : . ;

fragment Upper      : [A-Z] ;
fragment Lower      : [a-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u024F\u0391-\u052F\u3041-\u9FFF] ;
fragment NameTail   : (Lower | Upper | [0-9'])* ;
fragment Qualifier  : Upper NameTail '.' ;
fragment Symbol     : [!#$%&*+/:<=>?@\\^|] ;
fragment Digits     : [0-9] ('_'? [0-9])* ;
fragment Exponent   : [eE] [+-]? Digits ;
fragment StringPart : ~["\\\r\n] | '\\' ~[ \t\r\n] | '\\' [ \t\r\n]+ '\\' ;

mode Comment;

NestedComment : '{-' -> skip, pushMode(Comment) ;
CommentEnd    : '-}' -> skip, popMode ;
CommentText   : (~[{-]+ | .) -> skip ;
