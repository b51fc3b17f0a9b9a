-- Runs the script that is its first argument, then prints the most memory that the process held. Needs Linux.
dofile(arg[1])
print("peak kB: " .. assert(io.open("/proc/self/status")):read("*a"):match("VmHWM:%s*(%d+)"))
