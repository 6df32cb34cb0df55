# rankdrop for Maple: read "Rankdrop.mpl". See help.txt. This code has not been run in Maple.
#
# It is one file, because `read` has no includes, in three parts:
#   1. the link to the library;
#   2. the calls, on strings, numbers, names, lists and tables only. The tests run parts 1 and 2
#      against the real library, in an interpreter for just the Maple that they use;
#   3. the commands, which turn Maple's polynomials into strings and back.

Rankdrop := module()
    description "Exact isolated points where a polynomial matrix drops rank and equations vanish";
    option package;
    export Problem, ParseProblem, ReadProblem, Solve, Bounds, SolveHomotopy, FromParametrization,
        LocalDimension, RealPoints, FeasiblePoints, CriticalPoints, CriticalValues, Minimize, Maximize,
        ComplexPoints, ComplexPointsOf, Verify, ExportResult, SaveResult, ParseResult, ReadResult, Cancel,
        ParseSet, ReadSet, Sample, Classify,
        IrreducibleFactors, RationalPoints, ExactPoints, ExactMinimum, ExactMaximum, Components, DimensionAndDegree,
        SolveFamily, FamilyPoints, SavePlot, UseLibrary, Native;
    local LIST, FACT, CallFamily, CallFamilyPoints, FromPostfix,
        ABI_VERSION, METHOD, START, POINTS, FORM, COMPLETENESS, DIAGNOSTIC, BOUND, END, VERDICT, SIGN,
        SENSE, OPTIMALITY, CERTAINTY, INPUT, OUTPUT, C, linked, chosenPath, owned, ModuleLoad, ModuleUnload,
        LibraryPath, Link, Fail, Done, Count, Text, Own, Release, Session, Constant, Finish, NewOptions,
        NewProgram, NewNode, NewNodes, NewStrings, NewMatrix, NewShape, NewProblem, NewResult, FindPoints,
        FindValues, NewText, CopyResult, CopySides, CopyValue, CopyPoints, CallVariables, CallSolve,
        CallHomotopy, CallParametrization, CallLoad, CallBounds, CallLocalDimension, CallPoints, CallOptimize,
        CallValues, CallVerify, CallExport, ToIndex, ToName, ToFloats, Settings, NamesOf, Printed,
        PrintedList, PrintedRelations, Coefficients, ToPolynomial, ToRecord, ToOutput, ToBoxes, ToPoints,
        Optimize, FromSource, Saved, Load, Layout, SELECTION, PART, LISTING, CopyDisc, CallDiscs, FloatText,
        CopyNumbers, CallFactor, CallRational, CallExact, CallExactOptimum, CallComponents, CallDimension, ToNumber,
        ToDisc, FindDiscs, CallPlot, SAMPLING, CallSample, CallClassify;

    # ---- 1. The link to the library

    # The header's constants. The name of the constant with the value k is at position k + 1.
    ABI_VERSION := 1;
    METHOD := ["auto", "homotopy", "groebner"];
    START := ["auto", "column", "row", "staircase"];
    POINTS := ["isolated", "simple"];
    FORM := ["integer", "monic"];
    COMPLETENESS := ["bound-attained", "confirmed", "conditional"];
    DIAGNOSTIC := ["start", "branches", "diverged", "on-components", "underdetermined", "retries", "fallbacks",
        "method", "positive-dimensional", "overdetermined"];
    BOUND := ["column", "row", "column-curve", "row-curve", "least"];
    END := ["low", "high"];
    VERDICT := ["refuted", "solutions", "complete", "probable"];
    LIST := ["variables", "parameters", "constants", "weights", "w", "v", "multiplicities", "factors",
        "exceptional", "formulas"];
    FACT := ["roots", "further", "curves", "simple", "confirmed"];
    SIGN := ["nonzero", "positive", "nonnegative"];
    SENSE := ["minimize", "maximize"];
    OPTIMALITY := ["unproved", "global", "infeasible", "infimum", "unbounded"];
    CERTAINTY := ["unproved", "probable", "proved"];
    SAMPLING := ["each-component", "any"];
    SELECTION := ["all", "real", "critical"];
    PART := ["real", "imaginary"];
    LISTING := ["json", "csv"];
    INPUT := ["auto", "json", "text", "msolve"];
    OUTPUT := ["json", "maple", "julia", "singular", "sage"];

    # A module that was saved in an archive must not keep another session's links or handles.
    ModuleLoad := proc()
        C := table([]);
        linked := false;
        chosenPath := "";
        owned := [];
        return NULL;
    end proc;

    ModuleUnload := proc()
        Release();
    end proc;

    LibraryPath := proc()::string;
        local found;
        found := [getenv("RANKDROP_LIBRARY")];
        if chosenPath <> "" then
            return chosenPath;
        elif found <> [] and found <> [""] then
            return found[1];
        elif searchtext("apple", cat("", kernelopts(':-system'))) > 0 then
            return sprintf("librankdrop.%d.dylib", ABI_VERSION);
        end if;
        return sprintf("librankdrop.so.%d", ABI_VERSION);
    end proc;

    # A handle travels as integer[8].
    Link := proc()
        local path;
        if linked then
            return NULL;
        end if;
        path := LibraryPath();
        C["abi_version"] := define_external('rankdrop_abi_version', 'RETURN'::integer[4], 'LIB' = path);
        if C["abi_version"]() <> ABI_VERSION then
            error "%1 has ABI version %2, but this package needs %3", path, C["abi_version"](), ABI_VERSION;
        end if;
        C["version"] := define_external('rankdrop_version', 'RETURN'::string, 'LIB' = path);
        C["last_status"] := define_external('rankdrop_last_status', 'RETURN'::integer[4], 'LIB' = path);
        C["last_message_ascii"] := define_external('rankdrop_last_message_ascii', 'RETURN'::string, 'LIB' = path);
        C["program_new"] := define_external('rankdrop_program_new', 'RETURN'::integer[8], 'LIB' = path);
        C["program_free"] := define_external('rankdrop_program_free', 'a'::integer[8], 'LIB' = path);
        C["program_variable"] := define_external('rankdrop_program_variable', 'a'::integer[8], 'b'::string, 'RETURN'::integer[8], 'LIB' = path);
        C["program_define"] := define_external('rankdrop_program_define', 'a'::integer[8], 'b'::string, 'c'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["program_constant"] := define_external('rankdrop_program_constant', 'a'::integer[8], 'b'::string, 'RETURN'::integer[8], 'LIB' = path);
        C["program_parse"] := define_external('rankdrop_program_parse', 'a'::integer[8], 'b'::string, 'RETURN'::integer[8], 'LIB' = path);
        C["program_add"] := define_external('rankdrop_program_add', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_subtract"] := define_external('rankdrop_program_subtract', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_multiply"] := define_external('rankdrop_program_multiply', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_divide"] := define_external('rankdrop_program_divide', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_negate"] := define_external('rankdrop_program_negate', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_power"] := define_external('rankdrop_program_power', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_derivative"] := define_external('rankdrop_program_derivative', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_copy_node"] := define_external('rankdrop_program_copy_node', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["nodes_new"] := define_external('rankdrop_nodes_new', 'RETURN'::integer[8], 'LIB' = path);
        C["nodes_push"] := define_external('rankdrop_nodes_push', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["nodes_free"] := define_external('rankdrop_nodes_free', 'a'::integer[8], 'LIB' = path);
        C["strings_new"] := define_external('rankdrop_strings_new', 'RETURN'::integer[8], 'LIB' = path);
        C["strings_push"] := define_external('rankdrop_strings_push', 'a'::integer[8], 'b'::string, 'RETURN'::integer[4], 'LIB' = path);
        C["strings_free"] := define_external('rankdrop_strings_free', 'a'::integer[8], 'LIB' = path);
        C["matrix_new"] := define_external('rankdrop_matrix_new', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["matrix_set"] := define_external('rankdrop_matrix_set', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["matrix_free"] := define_external('rankdrop_matrix_free', 'a'::integer[8], 'LIB' = path);
        C["problem_from_matrix"] := define_external('rankdrop_problem_from_matrix', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_from_rank"] := define_external('rankdrop_problem_from_rank', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_from_equations"] := define_external('rankdrop_problem_from_equations', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_from_objective"] := define_external('rankdrop_problem_from_objective', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_with_signs"] := define_external('rankdrop_problem_with_signs', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[4], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_with_inequalities"] := define_external('rankdrop_problem_with_inequalities', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_variable_count"] := define_external('rankdrop_problem_variable_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_variables_at"] := define_external('rankdrop_problem_variables_at', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["problem_has_objective"] := define_external('rankdrop_problem_has_objective', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["problem_characteristic"] := define_external('rankdrop_problem_characteristic', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_free"] := define_external('rankdrop_problem_free', 'a'::integer[8], 'LIB' = path);
        C["homotopy_new"] := define_external('rankdrop_homotopy_new', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["homotopy_set_curve_degree"] := define_external('rankdrop_homotopy_set_curve_degree', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["homotopy_free"] := define_external('rankdrop_homotopy_free', 'a'::integer[8], 'LIB' = path);
        C["options_new"] := define_external('rankdrop_options_new', 'RETURN'::integer[8], 'LIB' = path);
        C["options_free"] := define_external('rankdrop_options_free', 'a'::integer[8], 'LIB' = path);
        C["options_set_seed"] := define_external('rankdrop_options_set_seed', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["options_set_threads"] := define_external('rankdrop_options_set_threads', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["options_set_method"] := define_external('rankdrop_options_set_method', 'a'::integer[8], 'b'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        C["options_set_start"] := define_external('rankdrop_options_set_start', 'a'::integer[8], 'b'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        C["options_set_points"] := define_external('rankdrop_options_set_points', 'a'::integer[8], 'b'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        C["options_set_characteristic"] := define_external('rankdrop_options_set_characteristic', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["options_set_time_limit"] := define_external('rankdrop_options_set_time_limit', 'a'::integer[8], 'b'::float[8], 'RETURN'::integer[4], 'LIB' = path);
        C["options_set_memory_limit"] := define_external('rankdrop_options_set_memory_limit', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["job_solve"] := define_external('rankdrop_job_solve', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_solve_homotopy"] := define_external('rankdrop_job_solve_homotopy', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_compute_bounds"] := define_external('rankdrop_job_compute_bounds', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_local_dimension"] := define_external('rankdrop_job_local_dimension', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'e'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_real_points"] := define_external('rankdrop_job_real_points', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_feasible_points"] := define_external('rankdrop_job_feasible_points', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_complex_points"] := define_external('rankdrop_job_complex_points', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_complex_points_of"] := define_external('rankdrop_job_complex_points_of', 'a'::integer[8], 'b'::integer[8], 'c'::integer[4], 'd'::integer[8], 'e'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_optimize"] := define_external('rankdrop_job_optimize', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_critical_points"] := define_external('rankdrop_job_critical_points', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_critical_values"] := define_external('rankdrop_job_critical_values', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_verify"] := define_external('rankdrop_job_verify', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_parse_problem"] := define_external('rankdrop_job_parse_problem', 'a'::string, 'b'::integer[4], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_read_problem"] := define_external('rankdrop_job_read_problem', 'a'::string, 'b'::integer[4], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_parse_result"] := define_external('rankdrop_job_parse_result', 'a'::string, 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_read_result"] := define_external('rankdrop_job_read_result', 'a'::string, 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_plot_points"] := define_external('rankdrop_job_plot_points', 'a'::integer[8], 'b'::integer[8], 'c'::string, 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_plot_discs"] := define_external('rankdrop_job_plot_discs', 'a'::integer[8], 'b'::integer[8], 'c'::string, 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_export_result"] := define_external('rankdrop_job_export_result', 'a'::integer[8], 'b'::integer[4], 'c'::integer[4], 'd'::integer[8], 'e'::integer[8], 'f'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["program_parameter"] := define_external('rankdrop_program_parameter', 'a'::integer[8], 'b'::string, 'RETURN'::integer[8], 'LIB' = path);
        C["program_call"] := define_external('rankdrop_program_call', 'a'::integer[8], 'b'::integer[8], 'c'::string, 'RETURN'::integer[8], 'LIB' = path);
        C["program_root"] := define_external('rankdrop_program_root', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_is_family"] := define_external('rankdrop_problem_is_family', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["problem_member"] := define_external('rankdrop_problem_member', 'a'::integer[8], 'b'::string, 'RETURN'::integer[8], 'LIB' = path);
        C["job_solve_family"] := define_external('rankdrop_job_solve_family', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_family"] := define_external('rankdrop_job_take_family', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_family_member"] := define_external('rankdrop_job_family_member', 'a'::integer[8], 'b'::string, 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["family_result"] := define_external('rankdrop_family_result', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_family_real_points"] := define_external('rankdrop_job_family_real_points', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_family_complex_points"] := define_external('rankdrop_job_family_complex_points', 'a'::integer[8], 'b'::integer[8], 'c'::integer[4], 'd'::integer[8], 'e'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_verify_family"] := define_external('rankdrop_job_verify_family', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_export_family"] := define_external('rankdrop_job_export_family', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_parse_family"] := define_external('rankdrop_job_parse_family', 'a'::string, 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["family_length"] := define_external('rankdrop_family_length', 'a'::integer[8], 'b'::integer[4], 'RETURN'::integer[8], 'LIB' = path);
        C["family_item"] := define_external('rankdrop_family_item', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["family_postfix"] := define_external('rankdrop_family_postfix', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["family_fact"] := define_external('rankdrop_family_fact', 'a'::integer[8], 'b'::integer[4], 'RETURN'::integer[4], 'LIB' = path);
        C["family_free"] := define_external('rankdrop_family_free', 'a'::integer[8], 'LIB' = path);
        C["job_wait"] := define_external('rankdrop_job_wait', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["job_stage"] := define_external('rankdrop_job_stage', 'a'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["job_fraction"] := define_external('rankdrop_job_fraction', 'a'::integer[8], 'RETURN'::float[8], 'LIB' = path);
        C["job_cancel"] := define_external('rankdrop_job_cancel', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["job_take_result"] := define_external('rankdrop_job_take_result', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_problem"] := define_external('rankdrop_job_take_problem', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_text"] := define_external('rankdrop_job_take_text', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_bounds"] := define_external('rankdrop_job_take_bounds', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_multiplicity"] := define_external('rankdrop_job_take_multiplicity', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_points"] := define_external('rankdrop_job_take_points', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_discs"] := define_external('rankdrop_job_take_discs', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_optimum"] := define_external('rankdrop_job_take_optimum', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_polynomial"] := define_external('rankdrop_job_take_polynomial', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_verification"] := define_external('rankdrop_job_take_verification', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_free"] := define_external('rankdrop_job_free', 'a'::integer[8], 'LIB' = path);
        C["result_from_parametrization"] := define_external('rankdrop_result_from_parametrization', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_variable_count"] := define_external('rankdrop_result_variable_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_point_count"] := define_external('rankdrop_result_point_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_point_kind"] := define_external('rankdrop_result_point_kind', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["result_characteristic"] := define_external('rankdrop_result_characteristic', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_variables_at"] := define_external('rankdrop_result_variables_at', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["result_linear_form_at"] := define_external('rankdrop_result_linear_form_at', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["result_w_at"] := define_external('rankdrop_result_w_at', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["result_v_at"] := define_external('rankdrop_result_v_at', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'd'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["result_factor_count"] := define_external('rankdrop_result_factor_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_factor_multiplicity"] := define_external('rankdrop_result_factor_multiplicity', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_factor_degree"] := define_external('rankdrop_result_factor_degree', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_factor_at"] := define_external('rankdrop_result_factor_at', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["result_completeness"] := define_external('rankdrop_result_completeness', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["result_diagnostic"] := define_external('rankdrop_result_diagnostic', 'a'::integer[8], 'b'::integer[4], 'RETURN'::integer[8], 'LIB' = path);
        C["result_method_reason"] := define_external('rankdrop_result_method_reason', 'a'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["result_free"] := define_external('rankdrop_result_free', 'a'::integer[8], 'LIB' = path);
        C["bounds_get"] := define_external('rankdrop_bounds_get', 'a'::integer[8], 'b'::integer[4], 'RETURN'::string, 'LIB' = path);
        C["bounds_free"] := define_external('rankdrop_bounds_free', 'a'::integer[8], 'LIB' = path);
        C["points_count"] := define_external('rankdrop_points_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["points_multiplicity"] := define_external('rankdrop_points_multiplicity', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["points_corner_at"] := define_external('rankdrop_points_corner_at', 'a'::integer[8], 'b'::integer[8], 'c'::integer[4], 'd'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["points_approximate"] := define_external('rankdrop_points_approximate', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::float[8], 'LIB' = path);
        C["points_value"] := define_external('rankdrop_points_value', 'a'::integer[8], 'b'::integer[8], 'c'::integer[4], 'RETURN'::string, 'LIB' = path);
        C["points_approximate_value"] := define_external('rankdrop_points_approximate_value', 'a'::integer[8], 'b'::integer[8], 'RETURN'::float[8], 'LIB' = path);
        C["points_level"] := define_external('rankdrop_points_level', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["points_free"] := define_external('rankdrop_points_free', 'a'::integer[8], 'LIB' = path);
        C["discs_count"] := define_external('rankdrop_discs_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["discs_variable_count"] := define_external('rankdrop_discs_variable_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["discs_variables_at"] := define_external('rankdrop_discs_variables_at', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["discs_complete"] := define_external('rankdrop_discs_complete', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["discs_reason"] := define_external('rankdrop_discs_reason', 'a'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["discs_positive_dimensional"] := define_external('rankdrop_discs_positive_dimensional', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["discs_center_at"] := define_external('rankdrop_discs_center_at', 'a'::integer[8], 'b'::integer[8], 'c'::integer[4], 'd'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["discs_approximate"] := define_external('rankdrop_discs_approximate', 'a'::integer[8], 'b'::integer[8], 'c'::integer[4], 'd'::integer[8], 'RETURN'::float[8], 'LIB' = path);
        C["discs_radius"] := define_external('rankdrop_discs_radius', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["discs_is_real"] := define_external('rankdrop_discs_is_real', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["discs_multiplicity"] := define_external('rankdrop_discs_multiplicity', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["discs_is_undecided"] := define_external('rankdrop_discs_is_undecided', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["discs_has_value"] := define_external('rankdrop_discs_has_value', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["discs_value"] := define_external('rankdrop_discs_value', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["discs_value_radius"] := define_external('rankdrop_discs_value_radius', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["discs_approximate_value"] := define_external('rankdrop_discs_approximate_value', 'a'::integer[8], 'b'::integer[8], 'RETURN'::float[8], 'LIB' = path);
        C["discs_text"] := define_external('rankdrop_discs_text', 'a'::integer[8], 'b'::integer[4], 'RETURN'::integer[8], 'LIB' = path);
        C["discs_free"] := define_external('rankdrop_discs_free', 'a'::integer[8], 'LIB' = path);
        C["optimum_verdict"] := define_external('rankdrop_optimum_verdict', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["optimum_reason"] := define_external('rankdrop_optimum_reason', 'a'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["optimum_points"] := define_external('rankdrop_optimum_points', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["optimum_free"] := define_external('rankdrop_optimum_free', 'a'::integer[8], 'LIB' = path);
        C["set_from_equations"] := define_external('rankdrop_set_from_equations', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["set_from_rank"] := define_external('rankdrop_set_from_rank', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["problem_with_objective"] := define_external('rankdrop_problem_with_objective', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_parse_set"] := define_external('rankdrop_job_parse_set', 'a'::string, 'b'::integer[4], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_read_set"] := define_external('rankdrop_job_read_set', 'a'::string, 'b'::integer[4], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["result_certainty"] := define_external('rankdrop_result_certainty', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["discs_certainty"] := define_external('rankdrop_discs_certainty', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["optimum_certainty"] := define_external('rankdrop_optimum_certainty', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["optimum_has_value"] := define_external('rankdrop_optimum_has_value', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["optimum_value"] := define_external('rankdrop_optimum_value', 'a'::integer[8], 'b'::integer[4], 'RETURN'::string, 'LIB' = path);
        C["optimum_approximate_value"] := define_external('rankdrop_optimum_approximate_value', 'a'::integer[8], 'RETURN'::float[8], 'LIB' = path);
        C["job_sample"] := define_external('rankdrop_job_sample', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_refine_samples"] := define_external('rankdrop_job_refine_samples', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_samples"] := define_external('rankdrop_job_take_samples', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["samples_points"] := define_external('rankdrop_samples_points', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["samples_certainty"] := define_external('rankdrop_samples_certainty', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["samples_result"] := define_external('rankdrop_samples_result', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["samples_position"] := define_external('rankdrop_samples_position', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["samples_free"] := define_external('rankdrop_samples_free', 'a'::integer[8], 'LIB' = path);
        C["job_classify"] := define_external('rankdrop_job_classify', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_regions"] := define_external('rankdrop_job_take_regions', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_plot_regions"] := define_external('rankdrop_job_plot_regions', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["regions_parameter_count"] := define_external('rankdrop_regions_parameter_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["regions_parameter"] := define_external('rankdrop_regions_parameter', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["regions_boundary_count"] := define_external('rankdrop_regions_boundary_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["regions_boundary"] := define_external('rankdrop_regions_boundary', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["regions_certainty"] := define_external('rankdrop_regions_certainty', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["regions_count"] := define_external('rankdrop_regions_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["regions_real_count"] := define_external('rankdrop_regions_real_count', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["regions_sample"] := define_external('rankdrop_regions_sample', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["regions_end"] := define_external('rankdrop_regions_end', 'a'::integer[8], 'b'::integer[8], 'c'::integer[4], 'RETURN'::integer[8], 'LIB' = path);
        C["regions_free"] := define_external('rankdrop_regions_free', 'a'::integer[8], 'LIB' = path);
        C["polynomial_degree"] := define_external('rankdrop_polynomial_degree', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["polynomial_coefficients_at"] := define_external('rankdrop_polynomial_coefficients_at', 'a'::integer[8], 'b'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["polynomial_free"] := define_external('rankdrop_polynomial_free', 'a'::integer[8], 'LIB' = path);
        C["job_factor"] := define_external('rankdrop_job_factor', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_results"] := define_external('rankdrop_job_take_results', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["results_count"] := define_external('rankdrop_results_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["results_get"] := define_external('rankdrop_results_get', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_rational_points"] := define_external('rankdrop_job_rational_points', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_exact_points"] := define_external('rankdrop_job_exact_points', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[4], 'e'::integer[8], 'f'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_exact_optimum"] := define_external('rankdrop_job_exact_optimum', 'a'::integer[8], 'b'::integer[4], 'c'::integer[8], 'd'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_numbers"] := define_external('rankdrop_job_take_numbers', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["numbers_point_count"] := define_external('rankdrop_numbers_point_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["numbers_column_count"] := define_external('rankdrop_numbers_column_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["numbers_polynomial_count"] := define_external('rankdrop_numbers_polynomial_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["numbers_polynomial"] := define_external('rankdrop_numbers_polynomial', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["numbers_polynomial_index"] := define_external('rankdrop_numbers_polynomial_index', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["numbers_root_index"] := define_external('rankdrop_numbers_root_index', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["numbers_center"] := define_external('rankdrop_numbers_center', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[4], 'RETURN'::string, 'LIB' = path);
        C["numbers_approximate"] := define_external('rankdrop_numbers_approximate', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[4], 'RETURN'::float[8], 'LIB' = path);
        C["numbers_radius"] := define_external('rankdrop_numbers_radius', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["numbers_text"] := define_external('rankdrop_numbers_text', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["job_find_components"] := define_external('rankdrop_job_find_components', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_locate_point"] := define_external('rankdrop_job_locate_point', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_components"] := define_external('rankdrop_job_take_components', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["components_count"] := define_external('rankdrop_components_count', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["components_certainty"] := define_external('rankdrop_components_certainty', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["components_reason"] := define_external('rankdrop_components_reason', 'a'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["components_dimension"] := define_external('rankdrop_components_dimension', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["components_degree"] := define_external('rankdrop_components_degree', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["components_multiplicity"] := define_external('rankdrop_components_multiplicity', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["components_witness"] := define_external('rankdrop_components_witness', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["components_slice"] := define_external('rankdrop_components_slice', 'a'::integer[8], 'b'::integer[8], 'c'::integer[8], 'd'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["components_holds_point"] := define_external('rankdrop_components_holds_point', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["components_json"] := define_external('rankdrop_components_json', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_compute_dimension"] := define_external('rankdrop_job_compute_dimension', 'a'::integer[8], 'b'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["job_take_dimension"] := define_external('rankdrop_job_take_dimension', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["dimension_get"] := define_external('rankdrop_dimension_get', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["dimension_degree"] := define_external('rankdrop_dimension_degree', 'a'::integer[8], 'RETURN'::integer[8], 'LIB' = path);
        C["results_free"] := define_external('rankdrop_results_free', 'a'::integer[8], 'LIB' = path);
        C["numbers_free"] := define_external('rankdrop_numbers_free', 'a'::integer[8], 'LIB' = path);
        C["components_free"] := define_external('rankdrop_components_free', 'a'::integer[8], 'LIB' = path);
        C["dimension_free"] := define_external('rankdrop_dimension_free', 'a'::integer[8], 'LIB' = path);
        C["verification_verdict"] := define_external('rankdrop_verification_verdict', 'a'::integer[8], 'RETURN'::integer[4], 'LIB' = path);
        C["verification_reason"] := define_external('rankdrop_verification_reason', 'a'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["verification_free"] := define_external('rankdrop_verification_free', 'a'::integer[8], 'LIB' = path);
        C["text_get"] := define_external('rankdrop_text_get', 'a'::integer[8], 'RETURN'::string, 'LIB' = path);
        C["text_write"] := define_external('rankdrop_text_write', 'a'::integer[8], 'b'::string, 'RETURN'::integer[4], 'LIB' = path);
        C["text_free"] := define_external('rankdrop_text_free', 'a'::integer[8], 'LIB' = path);
        linked := true;
        return NULL;
    end proc;

    # ---- 2. The calls

    Fail := proc()
        if C["last_status"]() = 2 then
            error "invalid input: %1", C["last_message_ascii"]();
        elif C["last_status"]() = 3 then
            error "limit reached: %1", C["last_message_ascii"]();
        end if;
        error "%1", C["last_message_ascii"]();
    end proc;

    # These four check a status, a number or node, a string, and a new handle.
    Done := proc(status::integer)
        if status <> 0 then
            Fail();
        end if;
        return NULL;
    end proc;

    Count := proc(number::integer)::integer;
        if number < 0 then
            Fail();
        end if;
        return number;
    end proc;

    Text := proc(characters::string)::string;
        if characters = "" then
            Fail();
        end if;
        return characters;
    end proc;

    Own := proc(kind::string, handle::integer)::integer;
        if handle = 0 then
            Fail();
        end if;
        owned := [[kind, handle], op(owned)];
        return handle;
    end proc;

    # A handle leaves the list before it is freed, so an interrupt cannot make it be freed twice.
    Release := proc()
        local item;
        while owned <> [] do
            item := owned[1];
            owned := owned[2 .. nops(owned)];
            C[cat(item[1], "_free")](item[2]);
        end do;
        return NULL;
    end proc;

    # No handle outlives a command. An interrupt may skip `finally`, so the next command frees what
    # is left, and that cancels the job.
    Session := proc(work::procedure, arguments::list)
        Link();
        Release();
        try
            return work(op(arguments));
        finally
            Release();
        end try;
    end proc;

    Constant := proc(family::list, choice::string)::integer;
        local i;
        for i from 1 to nops(family) do
            if family[i] = choice then
                return i - 1;
            end if;
        end do;
        error "invalid input: expected one of %1, but received %2", family, choice;
    end proc;

    # Waits for a job in short steps, since Maple can be interrupted between calls but not inside one.
    Finish := proc(started::integer)::integer;
        local job;
        job := Own("job", started);
        while Count(C["job_wait"](job, 100)) = 0 do
            userinfo(2, ':-Rankdrop', sprintf("%s %.2f", C["job_stage"](job), C["job_fraction"](job)));
        end do;
        return job;
    end proc;

    # A negative characteristic or time limit stands for none.
    NewOptions := proc(settings::table)::integer;
        local handle;
        handle := Own("options", C["options_new"]());
        Done(C["options_set_seed"](handle, settings["seed"]));
        Done(C["options_set_threads"](handle, settings["threads"]));
        Done(C["options_set_method"](handle, Constant(METHOD, settings["method"])));
        Done(C["options_set_start"](handle, Constant(START, settings["start"])));
        Done(C["options_set_points"](handle, Constant(POINTS, settings["points"])));
        Done(C["options_set_memory_limit"](handle, settings["bytes"]));
        if settings["characteristic"] >= 0 then
            Done(C["options_set_characteristic"](handle, settings["characteristic"]));
        end if;
        if settings["seconds"] >= 0 then
            Done(C["options_set_time_limit"](handle, settings["seconds"]));
        end if;
        return handle;
    end proc;

    NewProgram := proc(labels::list)::integer;
        local program, label;
        program := Own("program", C["program_new"]());
        for label in labels do
            Count(C["program_variable"](program, label));
        end do;
        return program;
    end proc;

    NewNode := proc(program::integer, expression::string)::integer;
        return Count(C["program_parse"](program, expression));
    end proc;

    NewNodes := proc(program::integer, expressions::list)::integer;
        local nodes, expression;
        nodes := Own("nodes", C["nodes_new"]());
        for expression in expressions do
            Done(C["nodes_push"](nodes, NewNode(program, expression)));
        end do;
        return nodes;
    end proc;

    NewStrings := proc(items::list)::integer;
        local strings, item;
        strings := Own("strings", C["strings_new"]());
        for item in items do
            Done(C["strings_push"](strings, item));
        end do;
        return strings;
    end proc;

    NewMatrix := proc(program::integer, rows::list)::integer;
        local grid, i, j;
        grid := Own("matrix", C["matrix_new"](nops(rows), nops(rows[1])));
        for i from 1 to nops(rows) do
            for j from 1 to nops(rows[i]) do
                Done(C["matrix_set"](grid, i - 1, j - 1, NewNode(program, rows[i][j])));
            end do;
        end do;
        return grid;
    end proc;

    # A problem's set, without its conditions on signs. A negative rank stands for one less than full. The
    # operations that need isolated points refuse too few conditions.
    NewShape := proc(statement::table, program::integer)::integer;
        local equations, rows, most;
        equations := NewNodes(program, statement["equations"]);
        if statement["kind"] <> "matrix" then
            return Own("problem", C["set_from_equations"](program, equations));
        end if;
        rows := statement["rows"];
        most := statement["rank"];
        if most < 0 then
            most := min(nops(rows), nops(rows[1])) - 1;
        end if;
        return Own("problem", C["set_from_rank"](program, NewMatrix(program, rows), most, equations));
    end proc;

    # A statement is a table that describes a problem. Its "kind" is "text", "file", "set text" or "set file"; or
    # else it is "matrix", "objective" or "equations", its "signs" has a list of expressions for each of SIGN, and
    # it may have an "objective".
    NewProblem := proc(statement::table, chosen::integer)::integer;
        local readers, job, program, problem, i;
        if assigned(statement["source"]) then
            readers := table(["text" = "job_parse_problem", "file" = "job_read_problem",
                "set text" = "job_parse_set", "set file" = "job_read_set"]);
            job := C[readers[statement["kind"]]](statement["source"], Constant(INPUT, statement["format"]), chosen);
            return Own("problem", C["job_take_problem"](Finish(job)));
        end if;
        program := NewProgram(statement["names"]);
        if assigned(statement["parameters"]) then
            for i from 1 to nops(statement["parameters"]) do
                Count(C["program_parameter"](program, statement["parameters"][i]));
            end do;
        end if;
        problem := NewShape(statement, program);
        if assigned(statement["objective"]) then
            problem := Own("problem",
                C["problem_with_objective"](problem, program, NewNode(program, statement["objective"])));
        end if;
        for i from 1 to nops(SIGN) do
            problem := Own("problem",
                C["problem_with_signs"](problem, program, NewNodes(program, statement["signs"][i]), i - 1));
        end do;
        if assigned(statement["values"]) then
            return Own("problem", C["problem_member"](problem, statement["values"]));
        end if;
        return problem;
    end proc;

    # Between commands a result is kept as JSON. stored["kind"] says whether stored["source"] is that
    # "text", or the path of a "file".
    NewResult := proc(stored::table, chosen::integer)::integer;
        local job;
        if stored["kind"] = "text" then
            job := C["job_parse_result"](stored["source"], chosen);
        else
            job := C["job_read_result"](stored["source"], chosen);
        end if;
        return Own("result", C["job_take_result"](Finish(job)));
    end proc;

    # A query is ["real"], ["feasible", statement] or ["critical", statement].
    FindPoints := proc(query::list, result::integer, bits::integer, chosen::integer)::integer;
        local job;
        if query[1] = "real" then
            job := C["job_real_points"](result, bits, chosen);
        elif query[1] = "feasible" then
            job := C["job_feasible_points"](NewProblem(query[2], chosen), result, bits, chosen);
        else
            job := C["job_critical_points"](NewProblem(query[2], chosen), result, bits, chosen);
        end if;
        return Own("points", C["job_take_points"](Finish(job)));
    end proc;

    FindValues := proc(statement::table, result::integer, chosen::integer)::integer;
        local job;
        job := C["job_critical_values"](NewProblem(statement, chosen), result, chosen);
        return Own("polynomial", C["job_take_polynomial"](Finish(job)));
    end proc;

    NewText := proc(result::integer, target::string, form::string, boxes::integer, levels::integer,
            chosen::integer)::integer;
        local job;
        job := C["job_export_result"](result, Constant(OUTPUT, target), Constant(FORM, form), boxes, levels, chosen);
        return Own("text", C["job_take_text"](Finish(job)));
    end proc;

    CopyResult := proc(result::integer, settings::table, chosen::integer)::table;
        local n, d, form, counts, json, i, k;
        n := Count(C["result_variable_count"](result));
        d := Count(C["result_point_count"](result));
        form := Constant(FORM, settings["form"]);
        counts := [seq(Count(C["result_diagnostic"](result, i - 1)), i = 1 .. nops(DIAGNOSTIC))];
        json := "";
        if settings["keep"] then
            json := Text(C["text_get"](NewText(result, "json", "integer", 0, 0, chosen)));
        end if;
        return table([
            "names" = [seq(Text(C["result_variables_at"](result, i)), i = 0 .. n - 1)],
            "characteristic" = Count(C["result_characteristic"](result)),
            "kind" = POINTS[Count(C["result_point_kind"](result)) + 1],
            "linear form" = [seq(Text(C["result_linear_form_at"](result, i)), i = 0 .. n - 1)],
            "w" = [seq(Text(C["result_w_at"](result, form, k)), k = 0 .. d)],
            "v" = [seq([seq(Text(C["result_v_at"](result, form, i, k)), k = 0 .. d - 1)], i = 0 .. n - 1)],
            "factors" = [seq(
                [Count(C["result_factor_multiplicity"](result, i)),
                    [seq(Text(C["result_factor_at"](result, i, k)),
                        k = 0 .. Count(C["result_factor_degree"](result, i)))]],
                i = 0 .. Count(C["result_factor_count"](result)) - 1)],
            "completeness" = COMPLETENESS[Count(C["result_completeness"](result)) + 1],
            "certainty" = CERTAINTY[Count(C["result_certainty"](result)) + 1],
            "diagnostics" = [DIAGNOSTIC[1] = START[counts[1] + 1], seq(DIAGNOSTIC[i] = counts[i], i = 2 .. 7),
                DIAGNOSTIC[8] = METHOD[counts[8] + 1], DIAGNOSTIC[9] = counts[9],
                "reason" = Text(C["result_method_reason"](result)), DIAGNOSTIC[10] = counts[10]],
            "json" = json]);
    end proc;

    CopySides := proc(boxes::integer, position::integer, n::integer)::list;
        local i, e;
        return [seq([seq(Text(C["points_corner_at"](boxes, position, e - 1, i)), e = 1 .. nops(END))], i = 0 .. n - 1)];
    end proc;

    CopyValue := proc(boxes::integer, position::integer)::list;
        local e;
        return [seq(Text(C["points_value"](boxes, position, e - 1)), e = 1 .. nops(END))];
    end proc;

    # Each point is [sides, multiplicity], and a critical one [sides, multiplicity, value, level].
    CopyPoints := proc(boxes::integer, n::integer, critical::truefalse)::list;
        local one, p;
        one := proc(position::integer)::list;
            local box;
            box := [CopySides(boxes, position, n), Count(C["points_multiplicity"](boxes, position))];
            if not critical then
                return box;
            end if;
            return [op(box), CopyValue(boxes, position), Count(C["points_level"](boxes, position))];
        end proc;
        return [seq(one(p), p = 0 .. Count(C["points_count"](boxes)) - 1)];
    end proc;

    # This gives [center, radius, real, multiplicity, undecided, value]. The center has [re, im] for each
    # variable, and the value is [center, radius] or [].
    CopyDisc := proc(discs::integer, position::integer, n::integer)::list;
        local worth, i, e;
        worth := [];
        if Count(C["discs_has_value"](discs, position)) = 1 then
            worth := [Text(C["discs_value"](discs, position)), Text(C["discs_value_radius"](discs, position))];
        end if;
        return [
            [seq([seq(Text(C["discs_center_at"](discs, position, e - 1, i)), e = 1 .. nops(PART))], i = 0 .. n - 1)],
            Text(C["discs_radius"](discs, position)), Count(C["discs_is_real"](discs, position)),
            Count(C["discs_multiplicity"](discs, position)), Count(C["discs_is_undecided"](discs, position)), worth];
    end proc;

    # A decimal as text that parses to a float. A parsed float keeps all its digits, whatever Digits is.
    FloatText := proc(written::string)::string;
        if StringTools:-RegMatch("^-?[0-9]+$", written) then
            return cat(written, ".0");
        end if;
        return written;
    end proc;

    # An integer if the text is one as Maple prints it, and otherwise a symbol.
    ToIndex := proc(written::string)
        if StringTools:-RegMatch("^(0|-?[1-9][0-9]*)$", written) then
            return parse(written);
        end if;
        return convert(written, ':-symbol');
    end proc;

    # The Maple name for one of the library's: "x[1, a]" gives the indexed name x[1, a]. Names come
    # from files, so they are taken apart here and never parsed as code.
    ToName := proc(label::string)
        local pieces, result, piece, item, subscripts, stem;
        if StringTools:-RegMatch("[(]", label) then
            return convert(label, ':-symbol');
        end if;
        pieces := StringTools:-Split(StringTools:-SubstituteAll(label, "]", ""), "[");
        result := convert(pieces[1], ':-symbol');
        for piece in pieces[2 .. nops(pieces)] do
            subscripts := [seq(ToIndex(StringTools:-Trim(item)), item in StringTools:-Split(piece, ","))];
            # Indexing `result` itself would look up whatever the user has assigned to that name.
            result := subs(stem = result, stem[op(subscripts)]);
        end do;
        return result;
    end proc;

    # Distinct lists of rationals as floats with `places` digits, and more for those that would read alike.
    ToFloats := proc(rows::list, places::integer)::list;
        local floats, exact, alike, longer, i;
        floats := evalf(rows, places);
        exact := convert(floats, ':-rational', ':-exact');
        alike := [];
        for i from 1 to nops(rows) do
            if member(exact[i], exact[1 .. i - 1]) or member(exact[i], exact[i + 1 .. nops(rows)]) then
                alike := [op(alike), i];
            end if;
        end do;
        if alike = [] then
            return floats;
        end if;
        longer := ToFloats([seq(rows[i], i in alike)], places + 1 + iquo(places, 10));
        return subsop(seq(alike[i] = longer[i], i = 1 .. nops(alike)), floats);
    end proc;

    # What the commands run through Session, one for each.

    CallVariables := proc(statement::table, settings::table)::list;
        local problem, i;
        problem := NewProblem(statement, NewOptions(settings));
        return [seq(Text(C["problem_variables_at"](problem, i)),
            i = 0 .. Count(C["problem_variable_count"](problem)) - 1)];
    end proc;

    CallSolve := proc(statement::table, settings::table)::table;
        local chosen, job;
        chosen := NewOptions(settings);
        job := Finish(C["job_solve"](NewProblem(statement, chosen), chosen));
        return CopyResult(Own("result", C["job_take_result"](job)), settings, chosen);
    end proc;

    # The first label is T's. A negative degree of the curve stands for none.
    CallHomotopy := proc(labels::list, expressions::list, stored::table, curve::integer, settings::table)::table;
        local chosen, program, homotopy, job;
        chosen := NewOptions(settings);
        program := NewProgram(labels);
        homotopy := Own("homotopy", C["homotopy_new"](program, NewNode(program, labels[1]),
            NewNodes(program, expressions), NewResult(stored, chosen)));
        if curve >= 0 then
            Done(C["homotopy_set_curve_degree"](homotopy, curve));
        end if;
        job := Finish(C["job_solve_homotopy"](homotopy, chosen));
        return CopyResult(Own("result", C["job_take_result"](job)), settings, chosen);
    end proc;

    CallParametrization := proc(labels::list, weights::list, elimination::list, numerators::list,
            settings::table)::table;
        local result;
        result := Own("result", C["result_from_parametrization"](NewStrings(labels), NewStrings(weights),
            NewStrings(elimination), NewStrings(numerators)));
        return CopyResult(result, settings, NewOptions(settings));
    end proc;

    CallLoad := proc(stored::table, settings::table)::table;
        local chosen;
        chosen := NewOptions(settings);
        return CopyResult(NewResult(stored, chosen), settings, chosen);
    end proc;

    CallBounds := proc(statement::table, settings::table)::list;
        local chosen, job, found, i;
        chosen := NewOptions(settings);
        job := Finish(C["job_compute_bounds"](NewProblem(statement, chosen), chosen));
        found := Own("bounds", C["job_take_bounds"](job));
        return [seq(Text(C["bounds_get"](found, i - 1)), i = 1 .. nops(BOUND))];
    end proc;

    CallLocalDimension := proc(labels::list, expressions::list, place::list, most::integer,
            settings::table)::integer;
        local program, job;
        program := NewProgram(labels);
        job := Finish(C["job_local_dimension"](program, NewNodes(program, expressions), NewStrings(place), most,
            NewOptions(settings)));
        return Count(C["job_take_multiplicity"](job));
    end proc;

    CallPoints := proc(query::list, stored::table, settings::table)::list;
        local chosen, result;
        chosen := NewOptions(settings);
        result := NewResult(stored, chosen);
        return CopyPoints(FindPoints(query, result, settings["precision"], chosen),
            Count(C["result_variable_count"](result)), evalb(query[1] = "critical"));
    end proc;

    # This gives [verdict, reason, value, the sides of each point, certainty]. The value is [] if there is none.
    CallOptimize := proc(statement::table, sense::string, settings::table)::list;
        local chosen, problem, job, found, boxes, n, spots, best, p, e;
        chosen := NewOptions(settings);
        problem := NewProblem(statement, chosen);
        job := Finish(C["job_optimize"](problem, Constant(SENSE, sense), settings["precision"], chosen));
        found := Own("optimum", C["job_take_optimum"](job));
        boxes := Own("points", C["optimum_points"](found));
        n := Count(C["problem_variable_count"](problem));
        spots := [seq(CopySides(boxes, p, n), p = 0 .. Count(C["points_count"](boxes)) - 1)];
        best := [];
        if Count(C["optimum_has_value"](found)) = 1 then
            best := [seq(Text(C["optimum_value"](found, e - 1)), e = 1 .. nops(END))];
        end if;
        return [OPTIMALITY[Count(C["optimum_verdict"](found)) + 1], Text(C["optimum_reason"](found)), best, spots,
            CERTAINTY[Count(C["optimum_certainty"](found)) + 1]];
    end proc;

    # This gives [certainty, points], and a point is [sides, a result that has it, its position there]. Unless the
    # path is "", a picture goes there.
    CallSample := proc(statement::table, sampling::string, path::string, labels::string, settings::table)::list;
        local chosen, problem, job, found, boxes, n, p;
        chosen := NewOptions(settings);
        problem := NewProblem(statement, chosen);
        job := Finish(C["job_sample"](problem, Constant(SAMPLING, sampling), settings["precision"], chosen));
        found := Own("samples", C["job_take_samples"](job));
        boxes := Own("points", C["samples_points"](found));
        if path <> "" then
            job := Finish(C["job_plot_points"](boxes, problem, labels, chosen));
            Done(C["text_write"](Own("text", C["job_take_text"](job)), path));
        end if;
        n := Count(C["problem_variable_count"](problem));
        return [CERTAINTY[Count(C["samples_certainty"](found)) + 1], [seq(
            [CopySides(boxes, p, n), CopyResult(Own("result", C["samples_result"](found, p)), settings, chosen),
                Count(C["samples_position"](found, p)) + 1],
            p = 0 .. Count(C["points_count"](boxes)) - 1)]];
    end proc;

    # This gives [certainty, parameters, boundary, regions], and a region is [sample, real points, ends]. With one
    # parameter each of the two ends is [low, high], or [] if it is infinite. Unless the path is "", a picture goes there.
    CallClassify := proc(statement::table, path::string, settings::table)::list;
        local chosen, job, found, n, EndsOf, i, k;
        chosen := NewOptions(settings);
        job := Finish(C["job_classify"](NewProblem(statement, chosen), settings["precision"], chosen));
        found := Own("regions", C["job_take_regions"](job));
        if path <> "" then
            job := Finish(C["job_plot_regions"](found, chosen));
            Done(C["text_write"](Own("text", C["job_take_text"](job)), path));
        end if;
        n := Count(C["regions_parameter_count"](found));
        EndsOf := proc(region::integer)::list;
            local ends, spot, e, p;
            ends := [];
            if n = 1 then
                for e from 1 to nops(END) do
                    spot := Own("points", C["regions_end"](found, region, e - 1));
                    ends := [op(ends), [seq(op(CopySides(spot, p, 1)[1]), p = 0 .. Count(C["points_count"](spot)) - 1)]];
                end do;
            end if;
            return ends;
        end proc;
        return [CERTAINTY[Count(C["regions_certainty"](found)) + 1],
            [seq(Text(C["regions_parameter"](found, i)), i = 0 .. n - 1)],
            [seq(Text(C["regions_boundary"](found, k)), k = 0 .. Count(C["regions_boundary_count"](found)) - 1)],
            [seq([[seq(Text(C["regions_sample"](found, k, i)), i = 0 .. n - 1)],
                Count(C["regions_real_count"](found, k)), EndsOf(k)], k = 0 .. Count(C["regions_count"](found)) - 1)]];
    end proc;

    # The kind is "feasible", "critical" or "complex".
    CallPlot := proc(path::string, kind::string, statement::table, stored::table, labels::string, settings::table)
        local chosen, problem, result, job;
        chosen := NewOptions(settings);
        problem := NewProblem(statement, chosen);
        result := NewResult(stored, chosen);
        if kind = "complex" then
            job := Finish(C["job_complex_points_of"](result, 0, Constant(SELECTION, "all"), settings["precision"], chosen));
            job := C["job_plot_discs"](Own("discs", C["job_take_discs"](job)), problem, labels, chosen);
        else
            job := C["job_plot_points"](FindPoints([kind, statement], result, settings["precision"], chosen), problem,
                labels, chosen);
        end if;
        return Done(C["text_write"](Own("text", C["job_take_text"](Finish(job))), path));
    end proc;

    # The query's "problem" is a list of no or one statement, and its "result" of no or one stored result.
    # Unless its "format" is "none", the discs go to its "file", or to "text" if that is "".
    CallDiscs := proc(query::table, settings::table)::table;
        local chosen, problem, which, listing, job, discs, written, characters, n, i, p;
        chosen := NewOptions(settings);
        which := Constant(SELECTION, query["selection"]);
        # A wrong format is refused before the work.
        listing := -1;
        if query["format"] <> "none" then
            listing := Constant(LISTING, query["format"]);
        end if;
        problem := 0;
        if query["problem"] <> [] then
            problem := NewProblem(query["problem"][1], chosen);
        end if;
        if query["result"] = [] then
            job := C["job_complex_points"](problem, which, settings["precision"], chosen);
        else
            job := C["job_complex_points_of"](NewResult(query["result"][1], chosen), problem, which,
                settings["precision"], chosen);
        end if;
        discs := Own("discs", C["job_take_discs"](Finish(job)));
        characters := "";
        if listing >= 0 then
            written := Own("text", C["discs_text"](discs, listing));
            if query["file"] = "" then
                characters := Text(C["text_get"](written));
            else
                Done(C["text_write"](written, query["file"]));
            end if;
        end if;
        n := Count(C["discs_variable_count"](discs));
        return table([
            "names" = [seq(Text(C["discs_variables_at"](discs, i)), i = 0 .. n - 1)],
            "complete" = Count(C["discs_complete"](discs)), "reason" = Text(C["discs_reason"](discs)),
            "certainty" = CERTAINTY[Count(C["discs_certainty"](discs)) + 1],
            "positive-dimensional" = Count(C["discs_positive_dimensional"](discs)), "text" = characters,
            "points" = [seq(CopyDisc(discs, p, n), p = 0 .. Count(C["discs_count"](discs)) - 1)]]);
    end proc;

    CallValues := proc(statement::table, stored::table, settings::table)::list;
        local chosen, found, k;
        chosen := NewOptions(settings);
        found := FindValues(statement, NewResult(stored, chosen), chosen);
        return [seq(Text(C["polynomial_coefficients_at"](found, k)), k = 0 .. Count(C["polynomial_degree"](found)))];
    end proc;

    CallFactor := proc(stored::table, settings::table)::list;
        local chosen, job, found, k;
        chosen := NewOptions(settings);
        job := Finish(C["job_factor"](NewResult(stored, chosen), chosen));
        found := Own("results", C["job_take_results"](job));
        return [seq(CopyResult(Own("result", C["results_get"](found, k)), settings, chosen),
            k = 0 .. Count(C["results_count"](found)) - 1)];
    end proc;

    # Each point is [coordinates, multiplicity].
    CallRational := proc(statement::table, settings::table)::list;
        local chosen, problem, boxes, item, side;
        chosen := NewOptions(settings);
        problem := NewProblem(statement, chosen);
        boxes := Own("points", C["job_take_points"](Finish(C["job_rational_points"](problem, chosen))));
        return [seq([[seq(side[1], side in item[1])], item[2]],
            item in CopyPoints(boxes, Count(C["problem_variable_count"](problem)), false))];
    end proc;

    # The rows of a job's table. A number is [minimal polynomial, index, real part, imaginary part, radius, text].
    CopyNumbers := proc(started::integer)::list;
        local found, minimal, spell, one, i, j, k;
        found := Own("numbers", C["job_take_numbers"](Finish(started)));
        spell := proc(handle::integer)::list;
            local e;
            return [seq(Text(C["polynomial_coefficients_at"](handle, e)), e = 0 .. Count(C["polynomial_degree"](handle)))];
        end proc;
        minimal := [seq(spell(Own("polynomial", C["numbers_polynomial"](found, k))),
            k = 0 .. Count(C["numbers_polynomial_count"](found)) - 1)];
        one := proc(p::integer, q::integer)::list;
            local e;
            return [minimal[Count(C["numbers_polynomial_index"](found, p, q)) + 1], Count(C["numbers_root_index"](found, p, q)),
                seq(Text(C["numbers_center"](found, p, q, e - 1)), e = 1 .. nops(PART)),
                Text(C["numbers_radius"](found, p, q)), Text(C["numbers_text"](found, p, q))];
        end proc;
        return [seq([seq(one(i, j), j = 0 .. Count(C["numbers_column_count"](found)) - 1)],
            i = 0 .. Count(C["numbers_point_count"](found)) - 1)];
    end proc;

    # `statements` has no or one statement.
    CallExact := proc(stored::table, statements::list, expressions::list, which::string, settings::table)::list;
        local chosen, problem;
        chosen := NewOptions(settings);
        problem := 0;
        if statements <> [] then
            problem := NewProblem(statements[1], chosen);
        end if;
        return CopyNumbers(C["job_exact_points"](NewResult(stored, chosen), problem, NewStrings(expressions),
            Constant(SELECTION, which), settings["precision"], chosen));
    end proc;

    CallExactOptimum := proc(statement::table, sense::string, settings::table)::list;
        local chosen, rows;
        chosen := NewOptions(settings);
        rows := CopyNumbers(C["job_exact_optimum"](NewProblem(statement, chosen), Constant(SENSE, sense),
            settings["precision"], chosen));
        return rows[1][1];
    end proc;

    # `places` has no or one point, and the JSON goes to `path` unless that is "". A component is [dimension, degree,
    # multiplicity, witness, slice], and then with a point whether it holds that.
    CallComponents := proc(statement::table, places::list, path::string, settings::table)::table;
        local chosen, problem, found, n, one, k;
        chosen := NewOptions(settings);
        problem := NewProblem(statement, chosen);
        n := Count(C["problem_variable_count"](problem));
        found := Own("components", C["job_take_components"](Finish(C["job_find_components"](problem, chosen))));
        if places <> [] then
            found := Own("components",
                C["job_take_components"](Finish(C["job_locate_point"](found, NewStrings(places[1]), chosen))));
        end if;
        if path <> "" then
            Done(C["text_write"](Own("text", C["components_json"](found)), path));
        end if;
        one := proc(p::integer)::list;
            local d, fields, i, j;
            d := Count(C["components_dimension"](found, p));
            fields := [d, Count(C["components_degree"](found, p)), Count(C["components_multiplicity"](found, p)),
                CopyResult(Own("result", C["components_witness"](found, p)), settings, chosen),
                [seq([seq(Text(C["components_slice"](found, p, j, i)), i = 0 .. n)], j = 0 .. d - 1)]];
            if places = [] then
                return fields;
            end if;
            return [op(fields), Count(C["components_holds_point"](found, p))];
        end proc;
        return table(["certainty" = CERTAINTY[Count(C["components_certainty"](found)) + 1],
            "reason" = Text(C["components_reason"](found)),
            "components" = [seq(one(k), k = 0 .. Count(C["components_count"](found)) - 1)]]);
    end proc;

    CallDimension := proc(statement::table, settings::table)::list;
        local chosen, job, found;
        chosen := NewOptions(settings);
        job := Finish(C["job_compute_dimension"](NewProblem(statement, chosen), chosen));
        found := Own("dimension", C["job_take_dimension"](job));
        if Count(C["dimension_degree"](found)) = 0 then
            return [-1, 0];
        end if;
        return [Count(C["dimension_get"](found)), Count(C["dimension_degree"](found))];
    end proc;

    CallVerify := proc(statement::table, stored::table, settings::table)::list;
        local chosen, job, found;
        chosen := NewOptions(settings);
        job := Finish(C["job_verify"](NewProblem(statement, chosen), NewResult(stored, chosen), chosen));
        found := Own("verification", C["job_take_verification"](job));
        return [VERDICT[Count(C["verification_verdict"](found)) + 1], Text(C["verification_reason"](found))];
    end proc;

    # The layout's "points" is a query or [], and its "values" a list of no or one statement. With no
    # path in `paths`, this returns the text.
    CallExport := proc(stored::table, layout::table, paths::list, settings::table)
        local chosen, result, boxes, levels, written;
        chosen := NewOptions(settings);
        result := NewResult(stored, chosen);
        boxes := 0;
        levels := 0;
        if layout["points"] <> [] then
            boxes := FindPoints(layout["points"], result, settings["precision"], chosen);
        end if;
        if layout["values"] <> [] then
            levels := FindValues(layout["values"][1], result, chosen);
        end if;
        written := NewText(result, layout["format"], settings["form"], boxes, levels, chosen);
        if paths = [] then
            return Text(C["text_get"](written));
        end if;
        return Done(C["text_write"](written, paths[1]));
    end proc;

    # This gives each of LIST, with its polynomials in postfix notation, each of FACT, and the JSON.
    CallFamily := proc(statement::table, settings::table)::table;
        local chosen, family, job, i, k;
        chosen := NewOptions(settings);
        job := Finish(C["job_solve_family"](NewProblem(statement, chosen), chosen));
        family := Own("family", C["job_take_family"](job));
        job := Finish(C["job_export_family"](family, chosen));
        return table([
            seq(LIST[i] = [seq(Text(C["family_postfix"](family, i - 1, k)),
                k = 0 .. Count(C["family_length"](family, i - 1)) - 1)], i = 1 .. nops(LIST)),
            seq(FACT[i] = evalb(Count(C["family_fact"](family, i - 1)) = 1), i = 1 .. nops(FACT)),
            "json" = Text(C["text_get"](Own("text", C["job_take_text"](job))))]);
    end proc;

    # The real points of a problem with algebraic constants, from the JSON of its family.
    CallFamilyPoints := proc(statement::table, json::string, settings::table)::list;
        local chosen, problem, family, job;
        chosen := NewOptions(settings);
        problem := NewProblem(statement, chosen);
        family := Own("family", C["job_take_family"](Finish(C["job_parse_family"](json, chosen))));
        job := Finish(C["job_family_real_points"](family, problem, settings["precision"], chosen));
        return CopyPoints(Own("points", C["job_take_points"](job)), Count(C["problem_variable_count"](problem)),
            evalb(Count(C["problem_has_objective"](problem)) = 1));
    end proc;

    # ---- 3. The commands

    # What rankdrop_family_postfix describes, with these names for the parameters. Only integers are parsed.
    FromPostfix := proc(postfix::string, letters::list)::algebraic;
        local pile, height, word, number, k;
        pile := table([]);
        height := 0;
        for word in StringTools:-Split(postfix, " ") do
            number := `if`(member(word[1], ["+", "*", "^", "r", "#"]), parse(word[2 .. -1]), 0);
            if word[1] = "+" or word[1] = "*" then
                height := height - number + 1;
                pile[height] := convert([seq(pile[k], k = height .. height + number - 1)], `if`(word[1] = "+", `+`, `*`));
            elif word = "/" then
                height := height - 1;
                pile[height] := pile[height] / pile[height + 1];
            elif word[1] = "^" or word[1] = "r" then
                pile[height] := pile[height]^`if`(word[1] = "r", 1 / number, number);
            else
                height := height + 1;
                pile[height] := `if`(word[1] = "#", letters[number + 1], parse(word));
            end if;
        end do;
        return pile[1];
    end proc;

    Settings := proc({
            seed::integer := 0, threads::nonnegint := 0,
            method::{string, symbol} := "auto", start::{string, symbol} := "auto",
            simple::truefalse := false, characteristic::{nonnegint, identical("auto")} := "auto",
            timelimit::{nonnegative, identical(infinity)} := infinity, memorylimit::nonnegint := 0,
            monic::truefalse := false, precision::nonnegint := 64, parameter::name := ':-_t',
            output::identical(':-equations', ':-record') := ':-equations'}, $)::table;
        return table([
            "seed" = irem(seed, 2^63), "threads" = min(threads, 2^31),
            "method" = convert(method, ':-string'), "start" = convert(start, ':-string'),
            "points" = `if`(simple, "simple", "isolated"), "form" = `if`(monic, "monic", "integer"),
            "characteristic" = `if`(characteristic = "auto", -1, min(characteristic, 2^62)),
            "seconds" = `if`(timelimit = infinity, -1, evalf(timelimit)), "bytes" = min(memorylimit, 2^62),
            "precision" = min(precision, 2^62), "parameter" = parameter, "keep" = evalb(output = ':-record')]);
    end proc;

    # The library's names for the variables: their own if all are plain or plainly indexed, so that
    # ToName gives them back from a saved result, and otherwise _x1, _x2 and so on.
    NamesOf := proc(vars::list(name))::list;
        local subscript, plain, labels, label, i;
        subscript := " *(-?[0-9]+|[A-Za-z][A-Za-z0-9_]*)";
        plain := cat("^[A-Za-z][A-Za-z0-9_]*(\\[", subscript, "(,", subscript, ")*])*$");
        if nops({op(vars)}) < nops(vars) then
            error "invalid input: a variable is listed twice in %1", vars;
        end if;
        labels := [seq(sprintf("%a", vars[i]), i = 1 .. nops(vars))];
        if nops({op(labels)}) = nops(labels) and {seq(StringTools:-RegMatch(plain, label), label in labels)} = {true} then
            return labels;
        end if;
        return [seq(sprintf("_x%d", i), i = 1 .. nops(vars))];
    end proc;

    # A relation gives its right side less its left. Maple keeps a > b as b < a, so for an inequality that
    # is the greater side less the other. Maple must not subtract them, since a denominator could cancel.
    Printed := proc(entry::{algebraic, relation}, vars::list(name), labels::list(string))::string;
        local exact, i;
        if type(entry, ':-relation') then
            return cat("(", Printed(rhs(entry), vars, labels), ")-(", Printed(lhs(entry), vars, labels), ")");
        end if;
        exact := convert(entry, ':-rational', ':-exact');
        # The library refuses any function or constant that it does not know.
        if indets(exact, ':-name') minus {op(vars), constants} <> {} then
            error "invalid input: %1 has other names than %2; list them as parameters", entry, vars;
        end if;
        exact := subs({seq(vars[i] = convert(labels[i], ':-symbol'), i = 1 .. nops(vars))}, exact);
        return StringTools:-SubstituteAll(sprintf("%a", exact), "`", "");
    end proc;

    PrintedList := proc(given::{list({algebraic, `=`}), set({algebraic, `=`})}, vars::list(name), labels::list(string))::list;
        local entry;
        return [seq(Printed(entry, vars, labels), entry in given)];
    end proc;

    PrintedRelations := proc(given::{list, set}, kind, vars::list(name), labels::list(string))::list;
        local entry;
        return [seq(Printed(entry, vars, labels), entry in select(type, given, kind))];
    end proc;

    # The first `size` coefficients of a polynomial in t, which must have no more.
    Coefficients := proc(f::algebraic, t::name, size::nonnegint)::list;
        local multiplied, k;
        multiplied := expand(f);
        if not type(multiplied, ':-polynom'(':-rational', t)) or degree(multiplied, t) >= size then
            error "invalid input: %1 is not a polynomial over Q in %2 of degree below %3", f, t, size;
        end if;
        return [seq(sprintf("%a", coeff(multiplied, t, k)), k = 0 .. size - 1)];
    end proc;

    ToPolynomial := proc(numbers::list(string), t::name)::algebraic;
        local k;
        return add(parse(numbers[k]) * t^(k - 1), k = 1 .. nops(numbers));
    end proc;

    ToRecord := proc(found::table, vars::list(name), t::name)::record;
        local elimination, wPrime, numerators, item, i;
        if member(t, vars) then
            error "invalid input: the parameter %1 is one of the variables", t;
        end if;
        elimination := ToPolynomial(found["w"], t);
        wPrime := diff(elimination, t);
        if found["characteristic"] > 0 then
            wPrime := modp(wPrime, found["characteristic"]);
        end if;
        numerators := [seq(ToPolynomial(item, t), item in found["v"])];
        return Record(
            ':-variables' = vars, ':-parameter' = t, ':-characteristic' = found["characteristic"],
            ':-count' = nops(found["w"]) - 1, ':-kind' = found["kind"],
            ':-linearform' = add(parse(found["linear form"][i]) * vars[i], i = 1 .. nops(vars)),
            ':-w' = elimination, ':-v' = numerators, ':-denominator' = wPrime,
            ':-coordinates' = [seq(vars[i] = numerators[i] / `if`(wPrime = 0, 1, wPrime), i = 1 .. nops(vars))],
            ':-multiplicities' = [seq([item[1], ToPolynomial(item[2], t)], item in found["factors"])],
            ':-completeness' = found["completeness"], ':-diagnostics' = found["diagnostics"],
            ':-certainty' = found["certainty"], ':-names' = found["names"], ':-json' = found["json"]);
    end proc;

    ToOutput := proc(found::table, vars::list(name), settings::table)
        local R;
        R := ToRecord(found, vars, settings["parameter"]);
        if subs(found["diagnostics"], "positive-dimensional") = 1 then
            WARNING("the solutions have a component of positive dimension, whose points are left out");
        elif R:-count = 0 and subs(found["diagnostics"], "overdetermined") = 1 then
            WARNING("no point was found, and there are more conditions than variables; one may be a slip");
        end if;
        if settings["keep"] then
            return eval(R, 1);
        end if;
        return R:-w = 0, R:-coordinates;
    end proc;

    # The fields coordinates and approximate for each list of sides.
    ToBoxes := proc(boxes::list, vars::list(name))::list;
        local floats, box, side, i, k;
        # A side around 0 has no known sign, and no digit.
        floats := ToFloats([seq([seq(`if`(parse(side[1]) * parse(side[2]) <= 0, 0, (parse(side[1]) + parse(side[2])) / 2),
            side in box)], box in boxes)], Digits);
        return [seq([
            ':-coordinates' = [seq(vars[i] = map(parse, boxes[k][i]), i = 1 .. nops(vars))],
            ':-approximate' = [seq(vars[i] = `if`(floats[k][i] = 0 and boxes[k][i] <> ["0", "0"], parse("0.0"), floats[k][i]), i = 1 .. nops(vars))]], k = 1 .. nops(boxes))];
    end proc;

    ToPoints := proc(found::list, vars::list(name))::list;
        local one, fields, item, k;
        one := proc(box::list, place::list)::record;
            local more;
            more := [];
            if nops(box) > 2 then
                more := [':-objective' = map(parse, box[3]), ':-level' = box[4]];
            end if;
            return Record(op(place), ':-multiplicity' = box[2], op(more));
        end proc;
        fields := ToBoxes([seq(item[1], item in found)], vars);
        return [seq(one(found[k], fields[k]), k = 1 .. nops(found))];
    end proc;

    Optimize := proc(P::record, sense::string, settings::table)::record;
        local found, place;
        found := Session(CallOptimize, [P:-statement, sense, settings]);
        return Record(':-verdict' = found[1], ':-reason' = found[2], ':-objective' = map(parse, found[3]),
            ':-certainty' = found[5], ':-points' = [seq(Record(op(place)), place in ToBoxes(found[4], P:-variables))]);
    end proc;

    # Complex(a, b) keeps every digit, where a + b*I would round to Digits.
    ToDisc := proc(found::list, vars::list(name))::record;
        local numbers, more, parts, i;
        if found[3] = 1 then
            numbers := [seq(parse(FloatText(parts[1])), parts in found[1])];
        else
            numbers := [seq(Complex(parse(FloatText(parts[1])), parse(FloatText(parts[2]))), parts in found[1])];
        end if;
        more := [];
        if found[6] <> [] then
            more := [':-objective' = parse(FloatText(found[6][1])), ':-objectiveradius' = parse(FloatText(found[6][2]))];
        end if;
        return Record(':-center' = [seq(vars[i] = numbers[i], i = 1 .. nops(vars))],
            ':-radius' = parse(FloatText(found[2])), ':-isreal' = evalb(found[3] = 1), ':-multiplicity' = found[4],
            ':-undecided' = evalb(found[5] = 1), op(more));
    end proc;

    # Up to degree 2 a formula, and else a RootOf with a range that holds only this root.
    ToNumber := proc(found::list)
        local middle, margin;
        if nops(found[1]) <= 3 then
            return parse(found[6]);
        end if;
        middle := parse(found[3]) + parse(found[4]) * I;
        margin := parse(found[5]) * `if`(found[4] = "0", 1, 1 + I);
        return RootOf(ToPolynomial(found[1], ':-_Z'), middle - margin .. middle + margin);
    end proc;

    FindDiscs := proc(statements::list, results::list, vars::list(name), {selection::{string, symbol} := "all",
            format::{string, symbol} := "none", file::string := ""})::record;
        local listing, found, item;
        listing := convert(format, ':-string');
        if listing = "none" and file <> "" then
            listing := `if`(StringTools:-IsSuffix(".csv", file), "csv", "json");
        end if;
        found := Session(CallDiscs, [table(["problem" = statements, "result" = results,
            "selection" = convert(selection, ':-string'), "format" = listing, "file" = file]), Settings(_rest)]);
        return Record(':-variables' = vars, ':-points' = [seq(ToDisc(item, vars), item in found["points"])],
            ':-complete' = evalb(found["complete"] = 1), ':-reason' = found["reason"],
            ':-certainty' = found["certainty"],
            ':-positivedimensional' = evalb(found["positive-dimensional"] = 1), ':-text' = found["text"]);
    end proc;

    FromSource := proc(kind::string, source::string, {format::{string, symbol} := "auto"})::record;
        local stated, label;
        stated := table(["kind" = kind, "source" = source, "format" = convert(format, ':-string')]);
        return Record(':-statement' = eval(stated, 1), ':-variables' =
            [seq(ToName(label), label in Session(CallVariables, [stated, Settings(_rest)]))]);
    end proc;

    Saved := proc(R::record)::table;
        return table(["kind" = "text", "source" = R:-json]);
    end proc;

    Load := proc(kind::string, source::string)::record;
        local settings, found, label;
        settings := Settings(_rest, ':-output' = ':-record');
        found := Session(CallLoad, [table(["kind" = kind, "source" = source]), settings]);
        return ToRecord(found, [seq(ToName(label), label in found["names"])], settings["parameter"]);
    end proc;

    Layout := proc({format::{string, symbol} := "json", real::{record, truefalse} := false,
            critical::{record, identical(false)} := false, values::{record, identical(false)} := false})::list;
        local query;
        if type(critical, ':-record') then
            query := ["critical", critical:-statement];
        elif type(real, ':-record') then
            query := ["feasible", real:-statement];
        else
            query := `if`(real, ["real"], []);
        end if;
        return [table(["format" = convert(format, ':-string'), "points" = query,
            "values" = `if`(type(values, ':-record'), [values:-statement], [])]), Settings(_rest)];
    end proc;

    Problem := proc(F::{Matrix, algebraic, list, set}, G::{list, set} := [], given::list(name) := [],
            {rank::{nonnegint, identical("auto")} := "auto", objective::{algebraic, identical("none")} := "none",
            parameters::list(name) := [], at::list(name = rational) := []}, $)::record;
        description "The points where the Matrix F drops rank on G, the critical points of F on G, or the solutions of the list F";
        local rows, conditions, vars, labels, part, row, signed, kind, letters, n, statement, label, i;
        rows := [];
        conditions := G;
        vars := given;
        if type(F, ':-Matrix') then
            rows := convert(F, ':-listlist');
            if rows = [] then
                error "invalid input: the matrix is empty";
            end if;
        elif rank <> "auto" then
            error "invalid input: a rank needs a Matrix";
        elif type(F, ':-algebraic') then
            rows := [[F]];
        elif given = [] and type(G, ':-list'(':-name')) then
            conditions := F;
            vars := G;
        else
            error "invalid input: a list of equations is followed only by a list of variables";
        end if;
        if objective <> "none" and type(F, ':-algebraic') then
            error "invalid input: there are two objectives";
        end if;
        if vars = [] then
            vars := sort([op(indets([rows, conditions, objective], ':-name') minus {constants, op(parameters), op(map(lhs, at))})]);
        end if;
        letters := [op(remove(member, parameters, map(lhs, at))), op(map(lhs, at))];
        n := nops(vars);
        vars := [op(vars), op(letters)];
        labels := NamesOf(vars);
        if type(F, ':-Matrix') then
            part := ["kind" = "matrix", "rows" = [seq(PrintedList(row, vars, labels), row in rows)],
                "rank" = `if`(rank = "auto", -1, min(rank, 2^62))];
        elif type(F, ':-algebraic') then
            part := ["kind" = "objective", "objective" = Printed(F, vars, labels)];
        else
            part := ["kind" = "equations"];
        end if;
        if objective <> "none" then
            part := [op(part), "objective" = Printed(objective, vars, labels)];
        end if;
        # In the order of SIGN.
        signed := [`<>`, `<`, `<=`];
        if at <> [] then
            part := [op(part), "values" = cat(seq(sprintf("%s=%a,", labels[nops(vars) - nops(at) + i], rhs(at[i])), i = 1 .. nops(at)))];
        end if;
        statement := table([op(part), "names" = labels[1 .. n], "parameters" = labels[n + 1 .. nops(labels)],
            "equations" = PrintedList(remove(type, conditions, {op(signed)}), vars, labels),
            "signs" = [seq(PrintedRelations(conditions, kind, vars, labels), kind in signed)]]);
        # Roots and angles have coordinates of their own, such as `cos(t)`.
        return Record(':-statement' = eval(statement, 1), ':-parameters' = letters[1 .. nops(letters) - nops(at)],
            ':-variables' = [seq(subs({seq(labels[i] = vars[i], i = 1 .. n), `if`(member(label, labels), NULL, label = ToName(label))}, label),
                label in Session(CallVariables, [statement, Settings()]))]);
    end proc;

    ParseProblem := proc(characters::string)::record;
        description "The problem that a string states";
        return FromSource("text", characters, _rest);
    end proc;

    ReadProblem := proc(path::string)::record;
        description "The problem that a file states";
        return FromSource("file", path, _rest);
    end proc;

    ParseSet := proc(characters::string)::record;
        description "Like ParseProblem, for a set of any dimension";
        return FromSource("set text", characters, _rest);
    end proc;

    ReadSet := proc(path::string)::record;
        description "Like ReadProblem, for a set of any dimension";
        return FromSource("set file", path, _rest);
    end proc;

    Solve := proc(F::{record, Matrix, algebraic, list, set}, G::{list, set} := [], given::list(name) := [],
            {rank::{nonnegint, identical("auto")} := "auto"})
        description "The isolated points, as w(t) = 0, [x = v(t)/w'(t), ...]";
        local P, settings;
        if type(F, ':-record') and (nops(G) > 0 or given <> [] or rank <> "auto") then
            error "invalid input: the problem has its equations, variables and rank already";
        end if;
        P := `if`(type(F, ':-record'), F, Problem(F, G, given, ':-rank' = rank));
        settings := Settings(_rest);
        return ToOutput(Session(CallSolve, [P:-statement, settings]), P:-variables, settings);
    end proc;

    SolveFamily := proc(P::record)::record;
        description "The generic solution of a problem with parameters, or with constants such as sqrt(2) and I";
        local settings, found, letters, values, vars, t, n, d, elimination, item, i, k;
        settings := Settings(_rest);
        found := Session(CallFamily, [P:-statement, settings]);
        letters := `if`(assigned(P:-statement["source"]), map(ToName, found["parameters"]), P:-parameters);
        values := table([seq(item = map(FromPostfix, found[item], letters), item in ["w", "v", "exceptional", "formulas"])]);
        vars := P:-variables;
        t := settings["parameter"];
        if member(t, [op(vars), op(letters)]) then
            error "invalid input: the parameter %1 is one of the problem's names", t;
        end if;
        n := nops(vars);
        d := nops(values["w"]) - 1;
        elimination := add(values["w"][k + 1] * t^k, k = 0 .. d);
        return Record(':-variables' = vars, ':-parameters' = letters, ':-parameter' = t, ':-count' = d, ':-w' = elimination,
            ':-linearform' = add(parse(found["weights"][i]) * vars[i], i = 1 .. n),
            ':-coordinates' = [seq(vars[i] = add(values["v"][(i - 1) * d + k + 1] * t^k, k = 0 .. d - 1) / `if`(d = 0, 1, diff(elimination, t)), i = 1 .. n)],
            ':-formulas' = [seq([seq(vars[i] = values["formulas"][k * n + i], i = 1 .. n)], k = 0 .. nops(values["formulas"]) / n - 1)],
            ':-exceptional' = values["exceptional"], ':-facts' = [seq(item = found[item], item in FACT)], ':-json' = found["json"]);
    end proc;

    FamilyPoints := proc(P::record, R::record)::list;
        description "The feasible real points of what SolveFamily gave for a problem without parameters";
        return ToPoints(Session(CallFamilyPoints, [P:-statement, R:-json, Settings(_rest)]), R:-variables);
    end proc;

    Bounds := proc(P::record)::record;
        description "Bounds on the number of isolated points, without solving";
        local found;
        found := map(parse, Session(CallBounds, [P:-statement, Settings(_rest)]));
        return Record(':-column' = found[1], ':-row' = found[2], ':-columncurve' = found[3],
            ':-rowcurve' = found[4], ':-least' = found[5]);
    end proc;

    SolveHomotopy := proc(B::{list, set}, T::name, R::record, {curvedegree::integer := -1})
        description "Follows B(T, X) = 0 from the simple points of R at T = 0 to T = 1";
        local labels, settings;
        if member(T, R:-variables) then
            error "invalid input: %1 is one of the start's variables", T;
        end if;
        labels := ["_T", op(R:-names)];
        settings := Settings(_rest);
        return ToOutput(Session(CallHomotopy,
            [labels, PrintedList(B, [T, op(R:-variables)], labels), Saved(R), curvedegree, settings]),
            R:-variables, settings);
    end proc;

    FromParametrization := proc(f::algebraic, numerators::list(algebraic), t::name, weights::list(integer),
            vars::list(name), $)::record;
        description "The points x[i] = numerators[i]/f'(t) at f(t) = 0, where t = add(weights[i]*x[i]), as a start";
        local d, item;
        d := max(0, degree(expand(f), t));
        return ToRecord(Session(CallParametrization, [NamesOf(vars), [seq(sprintf("%d", item), item in weights)],
            Coefficients(f, t, d + 1), [seq(op(Coefficients(item, t, d)), item in numerators)],
            Settings(':-output' = ':-record')]), vars, t);
    end proc;

    LocalDimension := proc(G::{list, set}, place::list(name = rational), most::nonnegint)
        description "The multiplicity of a point, or FAIL if it is not isolated or its multiplicity is above most";
        local vars, labels, item, found;
        vars := map(lhs, place);
        labels := NamesOf(vars);
        found := Session(CallLocalDimension, [labels, PrintedList(G, vars, labels),
            [seq(sprintf("%a", rhs(item)), item in place)], min(most, 2^62), Settings(_rest)]);
        return `if`(found = 0, FAIL, found);
    end proc;

    RealPoints := proc(R::record)::list;
        description "Certified, disjoint boxes for all real points of a result";
        return ToPoints(Session(CallPoints, [["real"], Saved(R), Settings(_rest)]), R:-variables);
    end proc;

    FeasiblePoints := proc(P::record, R::record)::list;
        description "The real points of a result that meet the problem's inequalities";
        return ToPoints(Session(CallPoints, [["feasible", P:-statement], Saved(R), Settings(_rest)]), R:-variables);
    end proc;

    CriticalPoints := proc(P::record, R::record)::list;
        description "The feasible points by increasing value of the objective; they need not hold the global minimum";
        return ToPoints(Session(CallPoints, [["critical", P:-statement], Saved(R), Settings(_rest)]), R:-variables);
    end proc;

    CriticalValues := proc(P::record, R::record, z::name)::algebraic;
        description "The squarefree polynomial in z whose roots are the objective's values at all points";
        return ToPolynomial(Session(CallValues, [P:-statement, Saved(R), Settings(_rest)]), z);
    end proc;

    ComplexPoints := proc(P::record)::record;
        description "Certified, disjoint discs around simple points, and whether it is proved that none is missing";
        return FindDiscs([P:-statement], [], P:-variables, _rest);
    end proc;

    ComplexPointsOf := proc(R::record, {problem::{record, identical(false)} := false})::record;
        description "The same for all points of a result, which is first verified against the problem if that is given";
        return FindDiscs(`if`(type(problem, ':-record'), [problem:-statement], []), [Saved(R)], R:-variables, _rest);
    end proc;

    Minimize := proc(P::record)::record;
        description "The least value of the objective on the feasible points, with a verdict on whether it is proved";
        return Optimize(P, "minimize", Settings(_rest));
    end proc;

    Maximize := proc(P::record)::record;
        description "The same for the greatest value";
        return Optimize(P, "maximize", Settings(_rest));
    end proc;

    Sample := proc(P::record, {anypoint::truefalse := false, file::string := "", coordinates::string := ""})::record;
        description "A point on each connected component of a real set, or the verdict that it is empty";
        local settings, found, item;
        settings := Settings(_rest, ':-output' = ':-record');
        found := Session(CallSample, [P:-statement, `if`(anypoint, "any", "each-component"), file, coordinates, settings]);
        return Record(':-verdict' = `if`(found[2] = [], "empty", "nonempty"), ':-certainty' = found[1],
            ':-points' = [seq(Record(op(ToBoxes([item[1]], P:-variables)[1]),
                ':-result' = ToRecord(item[2], P:-variables, settings["parameter"]), ':-position' = item[3]),
                item in found[2])]);
    end proc;

    Classify := proc(P::record, {file::string := ""})::record;
        description "The number of real points in each region of the parameters";
        local found, symbols, item, side, i;
        found := Session(CallClassify, [P:-statement, file, Settings(_rest)]);
        symbols := [seq(ToName(item), item in found[2])];
        return Record(':-certainty' = found[1], ':-parameters' = symbols, ':-boundary' = found[3],
            ':-regions' = [seq(Record(':-sample' = [seq(symbols[i] = parse(item[1][i]), i = 1 .. nops(symbols))],
                ':-count' = item[2], ':-ends' = [seq(map(parse, side), side in item[3])]), item in found[4])]);
    end proc;

    IrreducibleFactors := proc(R::record)::list;
        description "A result for each irreducible factor of w, by increasing degree";
        local item;
        return [seq(ToRecord(item, R:-variables, R:-parameter),
            item in Session(CallFactor, [Saved(R), Settings(_rest, ':-output' = ':-record')]))];
    end proc;

    RationalPoints := proc(P::record)::list;
        description "The isolated points with coordinates in Q, or in F_p for any p";
        local item, i;
        return [seq(Record(':-coordinates' = [seq(P:-variables[i] = parse(item[1][i]), i = 1 .. nops(item[1]))],
            ':-multiplicity' = item[2]), item in Session(CallRational, [P:-statement, Settings(_rest)]))];
    end proc;

    ExactPoints := proc(R::record, {problem::{record, identical(false)} := false, values::list := [],
            selection::{string, symbol} := "all"})::list;
        description "For each point, its coordinates or the values of some expressions, as radicals or RootOfs";
        local row;
        return [seq(map(ToNumber, row), row in Session(CallExact, [Saved(R),
            `if`(type(problem, ':-record'), [problem:-statement], []), PrintedList(values, R:-variables, R:-names),
            convert(selection, ':-string'), Settings(_rest)]))];
    end proc;

    ExactMinimum := proc(P::record)
        description "The proved minimum or infimum, as a radical or a RootOf";
        return ToNumber(Session(CallExactOptimum, [P:-statement, "minimize", Settings(_rest)]));
    end proc;

    ExactMaximum := proc(P::record)
        description "The same for the greatest value";
        return ToNumber(Session(CallExactOptimum, [P:-statement, "maximize", Settings(_rest)]));
    end proc;

    Components := proc(P::record, {containing::list(rational) := [], file::string := ""})::record;
        description "The components that are irreducible over Q, of any dimension, with their witness sets";
        local settings, found, one, number, item;
        settings := Settings(_rest, ':-output' = ':-record');
        found := Session(CallComponents, [P:-statement,
            `if`(containing = [], [], [[seq(sprintf("%a", number), number in containing)]]), file, settings]);
        one := proc(fields::list)::record;
            local row, flag, i;
            return Record(':-dimension' = fields[1], ':-degree' = fields[2], ':-multiplicity' = fields[3],
                ':-witness' = ToRecord(fields[4], P:-variables, settings["parameter"]),
                ':-slice' = [seq(add(parse(row[i]) * P:-variables[i], i = 1 .. nops(row) - 1) + parse(row[nops(row)]) = 0,
                    row in fields[5])],
                seq(':-holds' = evalb(flag = 1), flag in fields[6 .. nops(fields)]));
        end proc;
        return Record(':-components' = [seq(one(item), item in found["components"])],
            ':-certainty' = found["certainty"], ':-reason' = found["reason"]);
    end proc;

    DimensionAndDegree := proc(P::record)
        description "Those of the whole solution set; an empty one has the dimension -1";
        return op(Session(CallDimension, [P:-statement, Settings(_rest)]));
    end proc;

    Verify := proc(P::record, R::record)
        description "An exact verdict on a result, \"complete\", \"solutions\" or \"refuted\", and its reason";
        return op(Session(CallVerify, [P:-statement, Saved(R), Settings(_rest)]));
    end proc;

    ExportResult := proc(R::record)::string;
        description "A result as JSON, or as code for another system";
        local how;
        how := Layout(_rest);
        return Session(CallExport, [Saved(R), how[1], [], how[2]]);
    end proc;

    SaveResult := proc(path::string, R::record)
        description "Writes what ExportResult gives to a file";
        local how;
        how := Layout(_rest);
        return Session(CallExport, [Saved(R), how[1], [path], how[2]]);
    end proc;

    SavePlot := proc(path::string, P::record, R::record, {coordinates::string := "",
            points::identical("feasible", "critical", "complex") := "feasible"})
        description "Writes a picture of the points as SVG";
        return Session(CallPlot, [path, points, P:-statement, Saved(R), coordinates, Settings(_rest)]);
    end proc;

    ParseResult := proc(characters::string)::record;
        description "A result from its JSON";
        return Load("text", characters, _rest);
    end proc;

    ReadResult := proc(path::string)::record;
        description "A result from a file that it was saved in";
        return Load("file", path, _rest);
    end proc;

    Cancel := proc($)
        description "Stops the work that an interrupt left running; any other command does so too";
        return Release();
    end proc;

    UseLibrary := proc(path::string, $)
        description "Names the shared library";
        Release();
        chosenPath := path;
        linked := false;
        return Link();
    end proc;

    Native := proc(entry::string)
        description "Calls the C function rankdrop_<entry> as it is, with no check of its value";
        Link();
        if not assigned(C[entry]) then
            error "invalid input: Maple can call no function rankdrop_%1", convert(entry, ':-symbol');
        end if;
        return C[entry](_rest);
    end proc;

    # `read` does not run this by itself.
    ModuleLoad();
end module:
