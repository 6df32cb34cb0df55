# The C functions, each as a Julia function that throws where C returns a sentinel.

"""
    RankdropError

What the library refused or failed to do. `status` is `:input`, `:limit`, `:cancelled` or
`:internal`, and `message` names the cause and the place.
"""
struct RankdropError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, e::RankdropError) = print(io, "RankdropError (", e.status, "): ", e.message)

input_error(message::String) = throw(RankdropError(:input, message))

# The header's constants, by family.
const ERROR = (internal = 1, input = 2, limit = 3, cancelled = 4)
const METHOD = (auto = 0, homotopy = 1, groebner = 2)
const START = (auto = 0, column = 1, row = 2, staircase = 3)
const POINTS = (isolated = 0, simple = 1)
const FORM = (integer = 0, monic = 1)
const COMPLETENESS = (bound_attained = 0, confirmed = 1, conditional = 2)
const DIAGNOSTIC = (start = 0, branches = 1, diverged = 2, on_components = 3, underdetermined = 4, retries = 5, fallbacks = 6, method = 7, positive_dimensional = 8, overdetermined = 9)
const BOUND = (column = 0, row = 1, column_curve = 2, row_curve = 3, least = 4)
const END = (low = 0, high = 1)
const VERDICT = (refuted = 0, solutions = 1, complete = 2, probable = 3)
const SIGN = (nonzero = 0, positive = 1, nonnegative = 2)
const SENSE = (minimize = 0, maximize = 1)
const OPTIMALITY = (unproved = 0, var"global" = 1, infeasible = 2, infimum = 3, unbounded = 4)
const CERTAINTY = (unproved = 0, probable = 1, proved = 2)
const SAMPLING = (each_component = 0, any = 1)
const SELECTION = (all = 0, real = 1, critical = 2)
const PART = (real = 0, imaginary = 1)
const LISTING = (json = 0, csv = 1)
const INPUT = (auto = 0, json = 1, text = 2, msolve = 3)
const OUTPUT = (json = 0, maple = 1, julia = 2, singular = 3, sage = 4)
const LIST = (variables = 0, parameters = 1, constants = 2, weights = 3, w = 4, v = 5, multiplicities = 6, factors = 7, exceptional = 8, formulas = 9)
const FACT = (roots = 0, further = 1, curves = 2, simple = 3, confirmed = 4)
const DEFAULT_PRECISION = 64

function number_of(family::NamedTuple, name::Union{Symbol,AbstractString}, option::String)::Int
    haskey(family, Symbol(name)) && return family[Symbol(name)]
    input_error("$option must be one of $(join(map(repr, keys(family)), ", ")), not $(repr(name))")
end

# A newer library may know more numbers than this package.
name_of(family::NamedTuple, number::Integer)::Symbol =
    something(findfirst(==(number), pairs(family)), :unknown)

"Owns a C handle. None borrows from another, so finalizers may run in any order."
mutable struct Handle
    pointer::Ptr{Cvoid}
    release::Ptr{Cvoid}
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.pointer
# A second owner would free it twice.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

function release!(handle::Handle)::Nothing
    pointer, handle.pointer = handle.pointer, C_NULL
    pointer == C_NULL || ccall(handle.release, Cvoid, (Ptr{Cvoid},), pointer)
    return nothing
end

# Pointers do not survive precompilation, so `link` fills these when the package is loaded.
const ADDRESSES = Dict{Symbol,Base.RefValue{Ptr{Cvoid}}}()

address(name::Symbol)::Base.RefValue{Ptr{Cvoid}} = get!(() -> Ref(C_NULL), ADDRESSES, Symbol(:rankdrop_, name))

const LAST_STATUS = address(:last_status)
const LAST_MESSAGE = address(:last_message)

# The last failure belongs to the thread, and a task may move to another thread whenever it yields.
# So this is compiled into the function that made the call, where nothing in between can yield.
# Finalizers can run in between, but freeing a handle leaves the last failure alone.
const THROW_LAST_FAILURE = quote
    local status = ccall(LAST_STATUS[], Int32, ())
    local message = unsafe_string(ccall(LAST_MESSAGE[], Ptr{UInt8}, ()))
    throw(RankdropError(name_of(ERROR, status), message))
end

function copy_strings(array::Ptr{Ptr{UInt8}})::Vector{String}
    strings = String[]
    while (string = unsafe_load(array, length(strings) + 1)) != C_NULL
        push!(strings, unsafe_string(string))
    end
    return strings
end

"The C type of a kind of return value, the test for its sentinel, and the conversion of `raw`."
function returning(kind::Symbol)::Tuple{Type,Expr,Any}
    kind == :Status && return Int32, :(raw != 0), nothing
    kind == :Int32 && return Int32, :(raw < 0), :(Int(raw))
    kind == :Int64 && return Int64, :(raw < 0), :raw
    kind == :Float64 && return Float64, :(isnan(raw)), :raw
    kind == :String && return Ptr{UInt8}, :(unsafe_load(raw) == 0), :(unsafe_string(raw))
    kind == :Strings && return Ptr{Ptr{UInt8}}, :(raw == C_NULL), :(copy_strings(raw))
    release = address(Symbol(kind, :_free))
    return Ptr{Cvoid}, :(raw == C_NULL), :(finalizer(release!, Handle(raw, $release[])))
end

"`@native name(Types...)::kind` defines `c_name`, which calls `rankdrop_name`."
macro native(signature::Expr)
    call, kind = signature.args
    name, types = call.args[1], [type == :Handle ? Ptr{Cvoid} : type for type in call.args[2:end]]
    arguments = [Symbol(:argument, i) for i in eachindex(types)]
    type, failed, value = returning(kind)
    body = quote
        raw = ccall($(address(name))[], $type, ($(types...),), $(arguments...))
        $failed && $THROW_LAST_FAILURE
        $value
    end
    # A returned string lives in the handle that it came from.
    isempty(arguments) || (body = :(GC.@preserve $(arguments...) $body))
    # Ctrl-C between the call and `finalizer` would leak the new handle.
    type == Ptr{Cvoid} && (body = :(disable_sigint(() -> $body)))
    return esc(:($(Symbol(:c_, name))($(arguments...)) = $body))
end

@native version()::String

@native program_new()::program
@native program_variable(Handle, Cstring)::Int64
@native program_define(Handle, Cstring, Int64)::Status
@native program_constant(Handle, Cstring)::Int64
@native program_parse(Handle, Cstring)::Int64
@native program_add(Handle, Int64, Int64)::Int64
@native program_subtract(Handle, Int64, Int64)::Int64
@native program_multiply(Handle, Int64, Int64)::Int64
@native program_divide(Handle, Int64, Int64)::Int64
@native program_negate(Handle, Int64)::Int64
@native program_power(Handle, Int64, Int64)::Int64
@native program_derivative(Handle, Int64, Int64)::Int64
@native program_copy_node(Handle, Handle, Int64)::Int64
@native program_polynomial(Handle, Ptr{Int64}, Ptr{Cstring}, Int64, Int64)::Int64

@native nodes_from_array(Ptr{Int64}, Int64)::nodes
@native strings_from_array(Ptr{Cstring}, Int64)::strings
@native matrix_from_array(Ptr{Int64}, Int64, Int64)::matrix

@native problem_from_rank(Handle, Handle, Int64, Handle)::problem
@native problem_from_equations(Handle, Handle)::problem
@native problem_with_signs(Handle, Handle, Handle, Int32)::problem
@native problem_with_inequalities(Handle, Handle, Handle)::problem
@native problem_variables(Handle)::Strings
@native problem_has_objective(Handle)::Int32
@native problem_characteristic(Handle)::Int64

@native homotopy_new(Handle, Int64, Handle, Handle)::homotopy
@native homotopy_set_curve_degree(Handle, Int64)::Status

@native options_new()::options
@native options_set_seed(Handle, Int64)::Status
@native options_set_threads(Handle, Int64)::Status
@native options_set_method(Handle, Int32)::Status
@native options_set_start(Handle, Int32)::Status
@native options_set_points(Handle, Int32)::Status
@native options_set_characteristic(Handle, Int64)::Status
@native options_set_time_limit(Handle, Float64)::Status
@native options_set_memory_limit(Handle, Int64)::Status

@native job_solve(Handle, Handle)::job
@native job_solve_homotopy(Handle, Handle)::job
@native job_compute_bounds(Handle, Handle)::job
@native job_local_dimension(Handle, Handle, Handle, Int64, Handle)::job
@native job_real_points(Handle, Int64, Handle)::job
@native job_feasible_points(Handle, Handle, Int64, Handle)::job
@native job_complex_points(Handle, Int32, Int64, Handle)::job
@native job_complex_points_of(Handle, Handle, Int32, Int64, Handle)::job
@native job_optimize(Handle, Int32, Int64, Handle)::job
@native job_critical_points(Handle, Handle, Int64, Handle)::job
@native job_critical_values(Handle, Handle, Handle)::job
@native job_verify(Handle, Handle, Handle)::job
@native job_parse_problem(Cstring, Int32, Handle)::job
@native job_read_problem(Cstring, Int32, Handle)::job
@native job_parse_result(Cstring, Handle)::job
@native job_read_result(Cstring, Handle)::job
@native job_plot_points(Handle, Handle, Cstring, Handle)::job
@native job_plot_discs(Handle, Handle, Cstring, Handle)::job
@native job_export_result(Handle, Int32, Int32, Handle, Handle, Handle)::job

@native job_wait(Handle, Int64)::Int32
@native job_stage(Handle)::String
@native job_fraction(Handle)::Float64
@native job_cancel(Handle)::Status
@native job_take_result(Handle)::result
@native job_take_problem(Handle)::problem
@native job_take_text(Handle)::text
@native job_take_bounds(Handle)::bounds
@native job_take_multiplicity(Handle)::Int64
@native job_take_points(Handle)::points
@native job_take_discs(Handle)::discs
@native job_take_optimum(Handle)::optimum
@native job_take_polynomial(Handle)::polynomial
@native job_take_verification(Handle)::verification

@native result_from_parametrization(Handle, Handle, Handle, Handle)::result
@native result_point_count(Handle)::Int64
@native result_point_kind(Handle)::Int32
@native result_characteristic(Handle)::Int64
@native result_variables(Handle)::Strings
@native result_linear_form(Handle)::Strings
@native result_w_at(Handle, Int32, Int64)::String
@native result_v_at(Handle, Int32, Int64, Int64)::String
@native result_factor_count(Handle)::Int64
@native result_factor_multiplicity(Handle, Int64)::Int64
@native result_factor(Handle, Int64)::Strings
@native result_completeness(Handle)::Int32
@native result_diagnostic(Handle, Int32)::Int64
@native result_method_reason(Handle)::String

@native bounds_get(Handle, Int32)::String

@native points_count(Handle)::Int64
@native points_multiplicity(Handle, Int64)::Int64
@native points_corner(Handle, Int64, Int32)::Strings
@native points_approximate(Handle, Int64, Int64)::Float64
@native points_value(Handle, Int64, Int32)::String
@native points_approximate_value(Handle, Int64)::Float64
@native points_level(Handle, Int64)::Int64

@native discs_count(Handle)::Int64
@native discs_variable_count(Handle)::Int64
@native discs_variables(Handle)::Strings
@native discs_complete(Handle)::Int32
@native discs_reason(Handle)::String
@native discs_positive_dimensional(Handle)::Int32
@native discs_center(Handle, Int64, Int32)::Strings
@native discs_approximate(Handle, Int64, Int32, Int64)::Float64
@native discs_radius(Handle, Int64)::String
@native discs_is_real(Handle, Int64)::Int32
@native discs_multiplicity(Handle, Int64)::Int64
@native discs_is_undecided(Handle, Int64)::Int32
@native discs_has_value(Handle, Int64)::Int32
@native discs_value(Handle, Int64)::String
@native discs_value_radius(Handle, Int64)::String
@native discs_approximate_value(Handle, Int64)::Float64
@native discs_text(Handle, Int32)::text

@native optimum_verdict(Handle)::Int32
@native optimum_reason(Handle)::String
@native optimum_points(Handle)::points

@native set_from_equations(Handle, Handle)::problem
@native set_from_rank(Handle, Handle, Int64, Handle)::problem
@native problem_with_objective(Handle, Handle, Int64)::problem
@native job_parse_set(Cstring, Int32, Handle)::job
@native job_read_set(Cstring, Int32, Handle)::job
@native result_certainty(Handle)::Int32
@native discs_certainty(Handle)::Int32
@native optimum_certainty(Handle)::Int32
@native optimum_has_value(Handle)::Int32
@native optimum_value(Handle, Int32)::String
@native optimum_approximate_value(Handle)::Float64

@native job_sample(Handle, Int32, Int64, Handle)::job
@native job_refine_samples(Handle, Int64, Handle)::job
@native job_take_samples(Handle)::samples
@native samples_points(Handle)::points
@native samples_certainty(Handle)::Int32
@native samples_result(Handle, Int64)::result
@native samples_position(Handle, Int64)::Int64
@native job_classify(Handle, Int64, Handle)::job
@native job_take_regions(Handle)::regions
@native job_plot_regions(Handle, Handle)::job
@native regions_parameter_count(Handle)::Int64
@native regions_parameter(Handle, Int64)::String
@native regions_boundary_count(Handle)::Int64
@native regions_boundary(Handle, Int64)::String
@native regions_certainty(Handle)::Int32
@native regions_count(Handle)::Int64
@native regions_real_count(Handle, Int64)::Int64
@native regions_sample(Handle, Int64, Int64)::String
@native regions_end(Handle, Int64, Int32)::points

@native polynomial_coefficients(Handle)::Strings
@native job_factor(Handle, Handle)::job
@native job_take_results(Handle)::results
@native results_count(Handle)::Int64
@native results_get(Handle, Int64)::result
@native job_rational_points(Handle, Handle)::job
@native job_exact_points(Handle, Handle, Handle, Int32, Int64, Handle)::job
@native job_exact_optimum(Handle, Int32, Int64, Handle)::job
@native job_take_numbers(Handle)::numbers
@native numbers_point_count(Handle)::Int64
@native numbers_column_count(Handle)::Int64
@native numbers_polynomial_count(Handle)::Int64
@native numbers_polynomial(Handle, Int64)::polynomial
@native numbers_polynomial_index(Handle, Int64, Int64)::Int64
@native numbers_root_index(Handle, Int64, Int64)::Int64
@native numbers_center(Handle, Int64, Int64, Int32)::String
@native numbers_approximate(Handle, Int64, Int64, Int32)::Float64
@native numbers_radius(Handle, Int64, Int64)::String
@native numbers_text(Handle, Int64, Int64)::String
@native job_find_components(Handle, Handle)::job
@native job_locate_point(Handle, Handle, Handle)::job
@native job_take_components(Handle)::components
@native components_count(Handle)::Int64
@native components_certainty(Handle)::Int32
@native components_reason(Handle)::String
@native components_dimension(Handle, Int64)::Int64
@native components_degree(Handle, Int64)::Int64
@native components_multiplicity(Handle, Int64)::Int64
@native components_witness(Handle, Int64)::result
@native components_slice(Handle, Int64, Int64, Int64)::String
@native components_holds_point(Handle, Int64)::Int32
@native components_json(Handle)::text
@native job_compute_dimension(Handle, Handle)::job
@native job_take_dimension(Handle)::dimension
@native dimension_get(Handle)::Int64
@native dimension_degree(Handle)::Int64

@native verification_verdict(Handle)::Int32
@native verification_reason(Handle)::String
@native text_get(Handle)::String
@native text_write(Handle, Cstring)::Status

"The release of the library that is loaded."
library_version()::VersionNumber = VersionNumber(c_version())

string_list(items::Vector{String})::Handle = c_strings_from_array(items, length(items))

@native program_parameter(Handle, Cstring)::Int64
@native program_call(Handle, Int64, Cstring)::Int64
@native program_root(Handle, Int64, Int64)::Int64
@native problem_is_family(Handle)::Int32
@native problem_member(Handle, Cstring)::problem
@native job_solve_family(Handle, Handle)::job
@native job_take_family(Handle)::family
@native job_family_member(Handle, Cstring, Handle)::job
@native family_result(Handle)::result
@native job_family_real_points(Handle, Handle, Int64, Handle)::job
@native job_family_complex_points(Handle, Handle, Int32, Int64, Handle)::job
@native job_verify_family(Handle, Handle, Handle)::job
@native job_export_family(Handle, Handle)::job
@native job_parse_family(Cstring, Handle)::job
@native family_length(Handle, Int32)::Int64
@native family_item(Handle, Int32, Int64)::String
@native family_postfix(Handle, Int32, Int64)::String
@native family_fact(Handle, Int32)::Int32
