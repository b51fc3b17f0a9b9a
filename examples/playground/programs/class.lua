-- Point at either side to light up the other.
local Account = {}
Account.__index = Account

function Account.new(owner)
  return setmetatable({ owner = owner, balance = 0 }, Account)
end

function Account:deposit(amount)
  if amount <= 0 then
    error("a deposit must be positive", 2)
  end
  self.balance = self.balance + amount
end

function Account:__tostring()
  return ("%s has %.2f €"):format(self.owner, self.balance)
end

local account = Account.new("The café")
for day = 1, 3 do
  account:deposit(day * 12.5)
  print(account)
end
print(pcall(function() account:deposit(-1) end))
