# Is sent Ctrl-C once it has printed its first line.
using Rankdrop

# As in the REPL, Ctrl-C throws instead of ending the process.
Base.exit_on_sigint(false)

is_ours(thread) = read("/proc/self/task/$thread/comm", String) == "rankdrop\n"
own_threads() = Sys.islinux() ? count(is_ours, readdir("/proc/self/task")) : 0

calls = 0
function announce(stage, fraction)
    # By then all code of the waiting loop has been compiled.
    (global calls += 1) == 3 && (println("solving"); flush(stdout))
end

try
    solve(read_problem(ARGS[1]), progress = announce)
catch exception
    println(repr(exception))
end
# A joined thread can stay listed for a moment.
sleep(0.1)
println("threads left: ", own_threads())
println("then ", solve(Problem("x^2 - 2", variables = :x)).point_count, " points")
