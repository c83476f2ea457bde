# Calls the C library from Julia, with a callback. libactipm.so must be on the library path.
using SparseArrays

const lib = "libactipm"
const COLWISE, MAXIMIZE, LOGGING = 1, -1, 0

message(solver) = unsafe_string(@ccall lib.actipm_getMessage(solver::Ptr{Cvoid})::Cstring)
check(solver, status) = status < 0 && error(message(solver))

const lines = String[]
function listen(kind, line, _progress, _user_data)::Int32
    kind == LOGGING && push!(lines, unsafe_string(line))
    return 0
end

# Maximise 3x + 2y with x + y ≤ 4, x + 3y ≤ 9 and x, y ≥ 0.
A = sparse([1.0 1.0; 1.0 3.0])
start, index = Int32.(A.colptr .- 1), Int32.(A.rowval .- 1)
cost, lower, upper, row_lower, row_upper = [3.0, 2.0], zeros(2), fill(Inf, 2), fill(-Inf, 2), [4.0, 9.0]
x = zeros(2)

solver = @ccall lib.actipm_create()::Ptr{Cvoid}
callback = @cfunction(listen, Int32, (Int32, Cstring, Ptr{Cvoid}, Ptr{Cvoid}))
check(solver, @ccall lib.actipm_setCallback(solver::Ptr{Cvoid}, callback::Ptr{Cvoid}, C_NULL::Ptr{Cvoid})::Int32)
check(solver, @ccall lib.actipm_passLp(
    solver::Ptr{Cvoid}, 2::Int32, 2::Int32, nnz(A)::Int32, COLWISE::Int32, MAXIMIZE::Int32, 0.0::Float64,
    cost::Ptr{Float64}, lower::Ptr{Float64}, upper::Ptr{Float64}, row_lower::Ptr{Float64}, row_upper::Ptr{Float64},
    start::Ptr{Int32}, index::Ptr{Int32}, A.nzval::Ptr{Float64},
)::Int32)
for (price, expected) in ((2.0, [4.0, 0.0]), (5.0, [1.5, 2.5]))
    check(solver, @ccall lib.actipm_changeColCost(solver::Ptr{Cvoid}, 1::Int32, price::Float64)::Int32)
    check(solver, @ccall lib.actipm_run(solver::Ptr{Cvoid})::Int32)
    check(solver, @ccall lib.actipm_getSolution(
        solver::Ptr{Cvoid}, x::Ptr{Float64}, C_NULL::Ptr{Float64}, C_NULL::Ptr{Float64}, C_NULL::Ptr{Float64},
    )::Int32)
    x ≈ expected || error("x is $x, not $expected")
end
startswith(last(lines), "Ended: optimal, objective 17") || error("the log is $lines")
@ccall lib.actipm_destroy(solver::Ptr{Cvoid})::Cvoid
println("Julia $VERSION gets x = $x")
