"""What random specifications are made of.

A rule reads "weight  type  ::  template". In a template, {T} is an expression of type T, {x}, {y}
and {z} are fresh names, and {T:x=A,y=B} is an expression that may use such names. {@} is the value
that an update starts from, perhaps after other updates, and {#} the container that is aggregated.
"""
from dataclasses import dataclass
from string import Formatter

from values import Type, parse_type

NAMES = ("x", "y", "z")


@dataclass(frozen=True)
class Rule:
    weight: float
    type: Type
    template: str

    def holes(self) -> list[Type]:
        fields = (field for _, field, _, _ in Formatter().parse(self.template))
        return [parse_type(field) for field in fields if field and field not in (*NAMES, "@", "#")]


def rules(table: str) -> list[Rule]:
    parsed = []
    for line in filter(None, table.splitlines()):
        head, template = line.split(" :: ", 1)
        weight, type_ = head.split(maxsplit=1)
        parsed.append(Rule(float(weight), parse_type(type_), template))
    return parsed


def types(text: str) -> list[Type]:
    return [parse_type(one) for one in text.split(",")]


INPUTS = {name: parse_type(type_) for name, type_ in {
    "i": "Int", "j": "Int", "p": "Bool", "rare": "Bool", "d": "Double", "s": "String",
    "mi": "Maybe Int", "xs": "List Int", "ks": "Set Int", "table": "Map Int Int",
    "colour": "Colour", "shape": "Shape"}.items()}
INNER_INPUTS = {name: INPUTS[name] for name in ("i", "p")}

# A type is listed as often as it should be drawn. Containers of the commonest types are compiled
# once per batch, and so cost least.
KEY_TYPES = types("Int," * 14 + "String, String, Double, Colour, Pair Int Bool")
ELEMENT_TYPES = types("Int," * 14 + "Bool, Bool, Double, Double, String, Maybe Int, List Int,"
                      "Set Int, Shape, Pair Int Int")
SCALAR_TYPES = types("Int, Int, Int, Int, Bool, Bool, Bool, Double, String, Maybe Int")
STREAM_TYPES = SCALAR_TYPES + types(
    "Set Int, Set Int, Set Int, Set Int, Map Int Int, Map Int Int, Map Int Int, List Int, List Int,"
    "List Int, Map Int Set Int, Map Int List Int, Map Int Map Int Int, Map Int Double, Set String,"
    "Map String Int, Set Double, List Double, List String, Maybe Set Int, Pair Set Int List Int,"
    "Colour, Shape, Tree, Ledger")

LIBRARIES = ("LTL", "MTL", "STL", "Window", "Stats", "Text", "Time", "Network")

# Each is declared in a specification that mentions one of the words before it.
DECLARATIONS = {
    "Colour Red Green Blue": "data Colour = Red | Green | Blue",
    "Shape Dot Line Box": "data Shape = Dot | Line Int | Box {width :: Int, label :: String}",
    "Ledger total seen": "data Ledger = Ledger {total :: Int, seen :: Set Int}",
    "Tree Leaf Node": "data Tree = Leaf | Node Tree Int Tree",
    "Check passes": "data Check = Check {bonus :: Int, passes :: Int -> Bool}",
    "plant": """fun plant n Leaf = Node Leaf n Leaf
fun plant n (Node l v r)
  | n < v = Node (plant n l) v r
  | n > v = Node l v (plant n r)
  | otherwise = Node l v r""",
    "flatten": "fun flatten Leaf = []\nfun flatten (Node l v r) = flatten l ++ [v] ++ flatten r",
    "toggle": "fun toggle n set = if member n set then delete n set else insert n set",
    "times": "fun times n f v = if n <= 0 then v else times (n - 1) f (f v)",
    "walk": "fun walk f v [] = v\nfun walk f v (e : es) = walk f (f v e) es",
    "ratio": "define Int ratio = 60 `div` i",
    "once": "define Bool once <Stream Bool held> = held || once held [-1|False]",
}

EXPRESSIONS = rules(r"""
5   a :: if {Bool} then {a} else {a}
3   a :: let {x} = {b} in {a:x=b}
1   a :: let {x} = {a} in if {Bool:x=a} then {x} else {a:x=a}
.5  a :: let {x} {y} = {a:y=b} in if {Bool} then {x} {b} else {x} {b}
.5  a :: (if {Bool} then \{x} -> {a:x=b} else \{y} -> {a:y=b}) {b}
1   a :: case {Maybe b} of Just {x} -> {a:x=b}; Nothing -> {a}
1   a :: case {List b} of [] -> {a}; [{x}] -> {a:x=b}; {x} : {y} -> {a:x=b,y=List b}
.5  a :: case {Shape} of Line {x} | {Bool:x=Int} -> {a:x=Int}; Box _ {y} -> {a:y=String}; _ -> {a}
.5  a :: case {Pair a b} of ({x}, {y}) -> {a:x=a,y=b}
.5  a :: case ({Int}, {Bool}) of (0, _) -> {a}; ({x}, True) -> {a:x=Int}; _ -> {a}
.7  a :: fromMaybe {a} {Maybe a}
1   a :: findWithDefault {a} {k} {Map k a}
1   a :: foldl (\{x} {y} -> {a:x=a,y=b}) {a} {List b}
.3  a :: foldr (\{y} {x} -> {a:x=a,y=k}) {a} {Set k}
.3  a :: walk (\{x} {y} -> {a:x=a,y=b}) {a} {List b}
.3  a :: times ({Int} `mod` 3) (\{x} -> {a:x=a}) {a}
.4  a :: max {a} {a}
.3  a :: [{a}, {a}] !! ({Int} `mod` 2)

.7  a :: let {x} = {List a} in if null {x} then {a} else head {x}
1   a :: let {x} = {List a} in if null {x} then {a} else maximum {x}
.7  a :: let {x} = {Map k a} in if null {x} then {a} else minimum {x}
.7  a :: let {x} = {Map k a} in if null {x} then {a} else maximum {x}
.5  k :: let {x} = {Set k} in if null {x} then {k} else maximum {x}
.5  a :: case {Int} of {x} | Just {y} <- lookup {x} {Map Int a}, {Bool:y=a} -> {y}; _ -> {a}
.7  a :: let {x} = {Map k a}; {y} = {k}; {z} = {x} ! {y} in if member {y} {x} then {z} else {a}
.3  a :: if instantN > 0 then {a} else error "before the first instant"
2   Int :: let {x} = {Int}; {y} = {Int} `div` {x} in if {x} /= 0 && {y} > 0 then {y} else {Int}
1   Int :: if i /= 0 && {Bool} then ratio else {Int}

6   Int :: {Int} + {Int}
2   Int :: {Int} - {Int}
1   Int :: {Int} * {Int} `rem` 100
3   Int :: {Int} `mod` 4
1   Int :: instantN
2   Int :: length {List a}
2   Int :: size {Set k}
2   Int :: size {Map k a}
.5  Int :: length {String}
3   Int :: sum {List Int}
2   Int :: sum {Set Int}
3   Int :: sum {Map k Int}
2   Int :: sum (map (\{x} -> {Int:x=a}) {List a})
1   Int :: foldl (\{x} {y} -> {x} + {Int:y=a}) 0 {Map k a}
2   Int :: length (filter (\{x} -> {Bool:x=a}) (elems {Map k a}))
2   Int :: length (filter (\{x} -> {Bool:x=a}) {List a})
1   Int :: size (Set.filter (\{x} -> {Bool:x=k}) {Set k})
1   Int :: maximum (0 : elems {Map k Int})
2   Int :: length (filter (== {a}) (elems {Map k a}))
.5  Int :: total {Ledger}
.5  Int :: sum [bonus {y} | {y} <- [Check {Int} even, Check 1 (\{x} -> {Bool:x=Int})], passes {y} i]

3   Bool :: {Bool} && {Bool}
3   Bool :: {Bool} || {Bool}
1   Bool :: not {Bool}
5   Bool :: {a} == {a}
4   Bool :: {a} < {a}
1   Bool :: {a} >= {a}
2   Bool :: even {Int}
3   Bool :: member {k} {Set k}
2   Bool :: member {k} {Map k a}
1   Bool :: null {Set k}
2   Bool :: {a} `elem` {List a}
2   Bool :: {a} `elem` {Map k a}
2   Bool :: any (\{x} -> {Bool:x=a}) {List a}
2   Bool :: any (\{x} -> {Bool:x=k}) {Set k}
3   Bool :: all (\{x} -> {Bool:x=a}) (elems {Map k a})
1   Bool :: foldl (\{x} {y} -> {x} || {Bool:y=a}) False {List a}
.5  Bool :: Text.matches "^a|b$" {String}
.3  Bool :: Network.isPrivate (show ({Int} `mod` 3 + 9) ++ ".0.0.1")
.5  Bool :: isSubsetOf {Set k} {Set k}
.5  Bool :: {String} `isInfixOf` {String}

4   Double :: {Double} + {Double}
2   Double :: {Double} * {Double} - {Double}
2   Double :: {Double} / {Double}
1   Double :: negate {Double}
1   Double :: sqrt {Double}
2   Double :: realToFrac {Int}
2   Double :: sum {List Double}
1   Double :: sum {Map k Double}

4   String :: {String} ++ {String}
4   String :: show {a}
1   String :: Text.padLeft 4 "." {String}
1   String :: Time.formatTime (Time.hours {Int})
2   String :: drop {Int} {String}
1   String :: unwords {List String}

6   Maybe a :: Just {a}
5   Maybe a :: if {Bool} then Just {a} else Nothing
4   Maybe a :: lookup {k} {Map k a}
2   Maybe a :: find (\{x} -> {Bool:x=a}) {List a}
2   Maybe a :: fmap (\{x} -> {a:x=b}) {Maybe b}
1   Maybe k :: Set.lookupMax {Set k}

4   List a :: [{a}, {a}, {a}]
3   List a :: {a} : {List a}
3   List a :: {List a} ++ {List a}
2   List a :: take {Int} {List a}
2   List a :: drop {Int} {List a}
1   List a :: reverse {List a}
1   List a :: sort {List a}
4   List a :: map (\{x} -> {a:x=b}) {List b}
4   List a :: filter (\{x} -> {Bool:x=a}) {List a}
2   List a :: [{a:x=b,y=Int} | {x} <- {List b}, {Bool:x=b}, {y} <- [1, 2]]
1   List a :: concatMap (\{x} -> {List a:x=b}) [{b}, {b}]
1   List a :: catMaybes [{Maybe a}, {Maybe a}]
1   List a :: takeWhile (\{x} -> {Bool:x=a}) {List a}
1   List a :: zipWith (\{x} {y} -> {a:x=a,y=b}) {List a} {List b}
4   List a :: elems {Map k a}
3   List k :: toList {Set k}
2   List k :: keys {Map k a}
1   List Int :: [1 .. {Int} `mod` 5]
.5  List Int :: flatten {Tree}

4   Set k :: singleton {k}
5   Set k :: insert {k} {Set k}
3   Set k :: delete {k} {Set k}
3   Set k :: union {Set k} {Set k}
2   Set k :: intersection {Set k} {Set k}
2   Set k :: difference {Set k} {Set k}
2   Set k :: fromList {List k}
2   Set k :: Set.filter (\{x} -> {Bool:x=k}) {Set k}
2   Set k :: keysSet {Map k a}
1   Set Int :: seen {Ledger}

2   Map k a :: Map.singleton {k} {a}
4   Map k a :: Map.insert {k} {a} {Map k a}
3   Map k a :: insertWith (\{x} {y} -> {a:x=a,y=a}) {k} {a} {Map k a}
2   Map k a :: delete {k} {Map k a}
2   Map k a :: union {Map k a} {Map k a}
1   Map k a :: unionWith (\{x} {y} -> {a:x=a,y=a}) {Map k a} {Map k a}
1   Map k a :: difference {Map k a} {Map k a}
3   Map k a :: Map.filter (\{x} -> {Bool:x=a}) {Map k a}
3   Map k a :: mapWithKey (\{x} {y} -> {a:x=k,y=b}) {Map k b}

20  Pair a b :: ({a}, {b})
10  Shape :: Line {Int}
10  Shape :: Box {{label = {String}, width = {Int}}}
20  Tree :: plant ({Int} `mod` 8) {Tree}
10  Ledger :: Ledger {Int} {Set Int}
10  Ledger :: {Ledger} {{total = {Int}}}
""")

# Streams with parameters, whose arguments become streams too. No window may be empty.
OPERATORS = rules(r"""
2   Bool :: once {Bool}
1   Bool :: LTL.historically {Bool}
1   Bool :: LTL.since {Bool} {Bool}
1   Bool :: LTL.yesterday {Bool}
2   Bool :: MTL.onceIn (1, 3) {Bool}
1   Bool :: MTL.historicallyIn (0, maxBound) {Bool}
1   Bool :: MTL.sinceIn (0, 4) {Bool} {Bool}
1   Bool :: Window.deadlineMissed 3 (instantN + i) {Bool} {Bool}
1   Bool :: Stats.crossover {Int} {Int}
1   Int :: LTL.nTrues {Bool}
2   Int :: Window.sumIn (Window.lastSeconds 4 (instantN + i)) {Int}
2   Int :: Window.countIn {Int} {Bool}
1   Int :: Window.distinctIn 5 {k}
1   Int :: Window.reduceIn 3 (\{x} {y} -> max {x} (min {y} i)) 0 {Int}
2   Double :: Window.sumIn {Int} {Double}
2   Double :: Window.meanIn 3 {Double}
1   Double :: Window.stddevIn 4 {Int}
1   Double :: Stats.wma 3 {Double}
1   Double :: Stats.ema 4 {Double}
1   Double :: Stats.zScore 5 {Double}
1   Double :: STL.historicallyIn (1, 3) {Double}
1   Double :: STL.sinceIn (0, 2) {Double} {Double}
1   a :: Window.maxIn 4 {a}
1   a :: Window.minIn (1 + {Int} `mod` 3) {a}
1   a :: Window.medianIn 5 {a}
4   List a :: Window.valuesIn {Int} {a}
2   List k :: Window.missedKeys 2 instantN {k} {Bool} {Bool}
4   Set k :: Window.activeKeys 3 (instantN + i) {k}
4   Map k Int :: Window.frequenciesIn 4 {k}
""")

# None of these looks further ahead than OPERATOR_LEAD.
OPERATOR_LEAD = 2
FUTURE_OPERATORS = rules(r"""
2   Bool :: LTL.next {Bool}
4   Bool :: MTL.eventuallyIn (0, 2) {Bool}
4   Bool :: MTL.alwaysIn (1, 2) {Bool}
4   Bool :: MTL.untilIn (1, 2) {Bool} {Bool}
3   Double :: STL.eventuallyIn (0, 2) {Double}
3   Double :: STL.untilIn (1, 2) {Double} {Double}
""")

# These may fault.
RISKS = rules(r"""
1   a :: if {Bool} && instantN > 9 then error {String} else {a}
.4  a :: head {List a}
.4  a :: maximum {Map k a}
.4  a :: {Map k a} ! {k}
.4  a :: case {Maybe a} of Just {x} -> {x}
.4  a :: fst ({a}, 1 `div` (instantN - 12))
2   Int :: 100 `div` ({Int} - 5)
1   Int :: {Int} + 9223372036854775800
1   Int :: round {Double}
1   Int :: ratio
""")

# Streams that are built from their own past, in the shapes that the optimiser looks for.
UPDATES = rules(r"""
3   a :: if {Bool} then {@} else {@}
2   a :: if p then {@} else {@}
1   a :: if i == 5 && p then {a} else {@}
1   a :: let {x} = {@} in if {Bool:x=a} then {x} else {a}
.5  a :: case {Maybe Int} of Just 1 -> {a}; Just _ -> {@}; Nothing -> {@}
8   Int :: {@} + {Int} `mod` 9
3   Int :: max {@} {Int}
6   Bool :: {@} /= {Bool}
6   Double :: {@} + {Double}
6   String :: {@} ++ take 3 {String}
10  Set k :: insert {k} {@}
4   Set k :: delete {k} {@}
6   Set k :: insert {k} (delete {k} {@})
4   Set k :: toggle {k} {@}
2   Set k :: union {@} (singleton {k})
1   Set k :: union {Set k} {@}
1   Set k :: difference {@} {Set k}
1   Set k :: foldr insert {@} {List k}
1   Set k :: let {x} = {@} in insert {k:x=Set k} {x}
6   Map k a :: Map.insert {k} {a} {@}
3   Map k a :: delete {k} {@}
4   Map k a :: Map.insert {k} {a} (delete {k} {@})
3   Map k a :: insertWith (\{x} {y} -> {a:x=a,y=a}) {k} {a} {@}
1   Map k a :: adjust (\{x} -> {a:x=a}) {k} {@}
1   Map k a :: alter (\{x} -> {Maybe a:x=Maybe a}) {k} {@}
1   Map k a :: let {x} = {@} in Map.insert {k} {a:x=Map k a} {x}
1   Map k a :: Map.filter (\{x} -> {Bool:x=a}) {@}
6   Map k Int :: insertWith (+) {k} {Int} {@}
15  Map k Set Int :: insertWith union {k} (singleton {Int}) {@}
5   Map k Set Int :: adjust (delete {Int}) {k} {@}
15  Map k List a :: insertWith (++) {k} [{a}] {@}
15  Map k Map Int Int :: insertWith (unionWith (+)) {k} (Map.singleton {Int} 1) {@}
5   List a :: {a} : {@}
5   List a :: {@} ++ [{a}]
4   List a :: take 4 ({a} : {@})
4   List a :: takeEnd 5 ({@} ++ [{a}])
2   List a :: drop 1 {@}
1   List a :: reverse {@}
9   Maybe Set k :: Just (insert {k} (fromMaybe empty {@}))
9   Pair Set k List a :: let ({x}, {y}) = {@} in (toggle {k:y=List a} {x}, {a:x=Set k} : {y})
9   Ledger :: let {x} = {@} in {x} {{seen = insert {Int:x=Ledger} (seen {x})}}
5   Ledger :: let {x} = {@} in Ledger (total {x} + size (seen {x})) (toggle {Int} (seen {x}))
9   Tree :: plant ({Int} `mod` 8) {@}
""")

# Each gives an Int. The type is that of the container.
AGGREGATES = rules(r"""
3   List a :: length (filter (\{x} -> {Bool:x=a}) {#})
2   List a :: sum (map (\{x} -> {Int:x=a}) {#})
1   List a :: fromEnum ({a} `elem` {#})
2   List a :: if null {#} then -9 else length (show (maximum {#}))
3   List Int :: if null {#} then -9 else minimum {#} + 10 * sum {#}
3   Set k :: size (Set.filter (\{x} -> {Bool:x=k}) {#})
1   Set k :: fromEnum (all (\{x} -> {Bool:x=k}) {#}) + 2 * size {#}
2   Set k :: foldl (\{x} {y} -> {x} + {Int:y=k}) 0 {#}
3   Set Int :: if null {#} then -9 else maximum {#} + 10 * sum {#}
3   Map k a :: length (filter (\{x} -> {Bool:x=a}) (elems {#}))
2   Map k a :: length (filter (/= {a}) (elems {#}))
2   Map k a :: sum (mapWithKey (\{x} {y} -> {Int:x=k,y=a}) {#})
1   Map k a :: fromEnum ({a} `elem` {#}) + 2 * fromEnum (member {k} {#})
1   Map k a :: if null {#} then -9 else length (show (minimum {#}, maximum (keys {#})))
4   Map k Int :: if null {#} then -9 else maximum {#} + 10 * sum {#}
5   Map k Set Int :: sum (Map.map size {#})
""")

# The clauses that choose which instances get an event. The type is that of the keys.
SUBTRACINGS = rules(r"""
3   k :: `updating` singleton {k}
2   k :: `updating` (if {Bool} then singleton {k} else empty)
2   k :: `updating` {Set k}
3   k :: `when` (== {k})
2   k :: `when` (\{x} -> {Bool:x=k})
1   k :: `when` (\{x} -> {Bool} && {x} == {k} && {Bool:x=k})
1   k :: `when` (\{x} -> {x} == {k} || {Bool})
5   Pair a b :: `when` (\({x}, {y}) -> {x} == {a} && {y} == {b})
""")

TRACES = rules(r"""
6   k :: history
2   k :: traceRange (instantN - 3) instantN
1   k :: traceRange {Int} ({Int} + 6)
1   k :: if {Bool} then history else traceRange 2 4
1   k :: traceFile "past.jsonl"
""")

# Keeps a value that feeds on its own past from doubling at every instant.
LIMITERS = {"Int": "{} `rem` 1000", "String": "take 60 {}", "List": "take 20 {}"}
