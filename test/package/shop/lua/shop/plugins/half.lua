return function(cents) return cents // 2 end
