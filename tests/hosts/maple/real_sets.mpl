# Samples, and objectives on sets, through the package's own calls.

found := Session(CallSample, [With(InText("x^2 = 2, x > 0"), "kind", "set text"), "any", saved, "", Defaults()]):
Line("sample", [nops(found[2]), found[2][1][3], member(found[1], ["proved", "probable"])]):
spots := Session(CallPoints, [["real"], InText(found[2][1][2]["json"]), Defaults()]):
Line("exact", [evalb(spots[found[2][1][3]][1][1] = found[2][1][1][1])]):

stated := table(["kind" = "equations", "names" = ["x", "y"], "equations" = [], "signs" = [[], ["-(x-y)^2"], []]]):
Line("empty", Session(CallSample, [stated, "each-component", "", "", Defaults()])[2]):

stated := With(OfMatrix(["a", "b", "c"], [["a", "b"], ["b", "c"]]), "objective", "(a-3)^2+2*b^2+(c-1)^2"):
Line("nearest", Session(CallOptimize, [stated, "minimize", Defaults()])[3]):
found := Session(CallOptimize, [InText("minimize: 2 + 1/x^2"), "minimize", Defaults()]):
Line(found[1], [op(found[3]), nops(found[4])]):

found := Session(CallClassify, [InText("parameters: a\nequations: x^2 = a - 3"), "", Defaults()]):
for region in found[4] do
    Line(cat(found[2][1], " ", found[3][1], " ", region[2]), [nops(region[1]), op(region[3][1]), "to", op(region[3][2])]);
end do:
Session(CallClassify, [InText("parameters: p, q\nequations: x^3 + p*x + q"), saved, Defaults()]):
