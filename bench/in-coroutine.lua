-- Runs the script that is its first argument inside a coroutine.
arg[0] = table.remove(arg, 1)
coroutine.wrap(assert(loadfile(arg[0])))((table.unpack or unpack)(arg))
