-- A million live records, with strings, floats, short lists and an index by name.
local records, byName = {}, {}
for index = 1, 1000000 do
  local record = { id = index, name = "user" .. index, score = index / 7, tags = { index % 5, index % 7 } }
  records[index], byName[record.name] = record, record
end
print(#records, byName.user777777.tags[2])
