// The grammar of one declaration, after layout has made its blocks explicit.
//
// One token decides every choice, which keeps parsing fast and errors exact. To that end
// the rules admit a little too much, and compiler/syntax/build_*.cpp draws the finer lines:
//   - operators form a flat chain, which fixities then shape;
//   - a pattern is read as an expression;
//   - an access such as `[-1|0]` is read as one more argument in brackets;
//   - in `Map k v name`, the name is read as the type's last argument.
parser grammar LolaParser;

options { tokenVocab = LolaLexer; }

declaration
  : ( use | library | innerspec | result | format | spread | partition
    | inputStream | attribute | definedStream | trigger | definition | foreign | dataType | alias
    ) EOF
  ;

// The type of a built-in.
signature : scheme EOF ;

// ---- Files

use           : Use ( kind=(Library | Innerspec) name=(UpperName | Name)
                    | Cpp header=String
                    | haskellImport
                    ) ;
haskellImport : (Qualified Haskell | Haskell Qualified?) name=UpperName Qualified?
                (As nickname=UpperName)? (Hiding? importList)? ;
importList    : LeftParen (importList | ~(LeftParen | RightParen))* RightParen ;
library       : Library name=(UpperName | Name) ;
innerspec     : Innerspec scheme parameter* ;
result        : Return value=expression (When condition=expression)? ;
format        : Format name=(UpperName | Name) ;
spread        : Spread Integer ;
partition     : Partition By key=expression (Until condition=expression)? ;

// ---- Streams

inputStream   : Input scheme parameter* (From expression)? ;
attribute     : At Name expression ;
definedStream : (Output | Define) scheme parameter* body ;
parameter     : LeftAngle type RightAngle ;
trigger       : Trigger condition=expression Alerts message=expression where? ;

// ---- Types

dataType    : Data UpperName Name* Equals constructor (Bar constructor)* (Deriving typeAtom+)* ;
constructor : UpperName (typeAtom* | LeftBrace (fieldGroup (Comma fieldGroup)*)? RightBrace) ;
fieldGroup  : Name (Comma Name)* HasType type ;
alias       : Alias UpperName Name* Equals type ;

scheme : (Forall Name+ Operator)? parts+=type (FatArrow parts+=type)? ;
type   : atoms+=typeAtom+ (Arrow returned=type)? ;
typeAtom
  : UpperName
  | Name
  | Wildcard
  | LeftBracket parts+=type RightBracket
  | LeftParen (parts+=type (Comma parts+=type)*)? RightParen
  ;

// ---- Functions and constants

foreign       : Foreign Name HasType type Equals String ;
definition    : (Fun | Const)? equation ;
equation      : left=expression right=body? ;  // without a body, `name :: type`
body          : (Equals value=expression | guarded+=guardedValue+) scope=where? ;
guardedValue  : Bar guards=qualifiers Equals value=expression ;
where         : Where block ;
block         : BlockStart equations+=equation? (Semicolon equations+=equation?)* BlockEnd ;

// ---- Expressions

// An operator with nothing after it makes a section, as in `(1 +)`.
expression
  : minus=Minus?
    ( open=openEnded
    | (terms+=term+ | selection=caseOf) (op=infix rest=expression? | HasType annotation=scheme)?
    )
  ;

infix : Operator | InfixName | Colon | Minus ;

// These reach as far to the right as they can.
openEnded
  : Backslash patterns+=term+ Arrow value=expression
  | Let block In value=expression
  | If condition=expression Then value=expression Else otherwise=expression
  ;

caseOf         : Case subject=expression Of BlockStart branch? (Semicolon branch?)* BlockEnd ;
branch         : pattern=expression (Yields value=expression | guarded+=guardedBranch+)
                 scope=where? ;
guardedBranch  : Bar guards=qualifiers Yields value=expression ;

// `~` and `@` belong to patterns.
term   : lazy=Tilde? core=atom records+=record* (At aliased=term)? ;
record : LeftBrace (field (Comma field)*)? RightBrace ;
field  : Name (Equals expression)? ;

atom
  : Name
  | UpperName
  | Wildcard
  | Integer
  | Decimal
  | String
  | round=parentheses
  | square=brackets
  ;

parentheses
  : LeftParen
    ( items+=expression (Comma items+=expression)*
    | op=(Operator | InfixName | Colon) operand=expression?
    | commas+=Comma+
    )?
    RightParen
  ;

// A list, a range, a comprehension or an access.
brackets
  : LeftBracket
    ( Colon length=expression
    | items+=expression (Comma items+=expression)*
      (dots=DotDot last=expression? | Bar tail=qualifiers)?
    )?
    RightBracket
  ;

qualifiers : items+=qualifier (Comma items+=qualifier)* ;
qualifier  : QualifierLet scope=block | left=expression (LeftArrow source=expression)? ;
