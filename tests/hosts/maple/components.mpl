# The calls for factors, exact numbers and components.

mixed := InText("(2*x - 1)*(x^2 - 2), y = x^2");
whole := InText(Session(CallSolve, [mixed, Defaults()])["json"]);
Line("factors", [seq(nops(piece["w"]) - 1, piece in Session(CallFactor, [whole, Defaults()]))]);
Line("rational", Session(CallRational, [mixed, Defaults()])[1][1]);
Line("exact", [seq(piece[1][6], piece in Session(CallExact, [whole, [mixed], ["x + y"], "all", Defaults()]))]);
Line("minimum", Session(CallExactOptimum, [InText("minimize: x^4 - x"), "minimize", Defaults()])[1]);

surface := With(InText("variables: x, y, z\nequations: z^2*(x*y - z)"), "kind", "set text");
pieces := Session(CallComponents, [surface, [["2", "3", "6"]], saved, Defaults()]);
for piece in pieces["components"] do
    Line("component", [piece[1], piece[2], piece[3], nops(piece[5]), piece[6]]);
end do;
Line("size", Session(CallDimension, [surface, Defaults()]));
