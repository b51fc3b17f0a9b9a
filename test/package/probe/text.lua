return { exclaim = function(text) return text .. "!" end }
