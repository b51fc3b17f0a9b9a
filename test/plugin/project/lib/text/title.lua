return function(text)
  return (text:gsub("%f[%a]%a", string.upper))
end
