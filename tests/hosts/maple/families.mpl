# A family with a parameter, and a member of one with a root.

generic := Session(CallFamily, [With(OfMatrix(["x"], [["a*x - 1"]]), "parameters", ["a"]), Defaults()]);
zeros := generic["exceptional"][1];
rooted := With(With(OfMatrix(["x"], [["x^2 - a^(1/2) + 1"]]), "parameters", ["a"]), "values", "a=2,");
solved := Session(CallFamily, [rooted, Defaults()]);
boxes := nops(Session(CallFamilyPoints, [rooted, solved["json"], Defaults()]));
