loaded = loaded .. " audit"
