-- A function whose module is loaded when it is first called, so that scripts start quickly.

---@param module string
---@param name string
---@return function
return function(module, name)
  return function(...)
    return require("hustings." .. module)[name](...)
  end
end
