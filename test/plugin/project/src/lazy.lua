print("lazy runs")
return require("money").format(7 // 2) .. " after " .. loaded
