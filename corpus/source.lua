-- A small spreadsheet: cells hold numbers, text or formulas, and are worked out on demand.
--
--   local sheet = Sheet.new()
--   sheet:set("A1", "3")
--   sheet:set("A2", "=A1 * (A1 + 1) / 2")
--   print(sheet:get("A2"))

local Sheet = {}
Sheet.__index = Sheet

local function fail(code, detail)
  error({ code = code, detail = detail }, 0)
end

-- Addresses ---------------------------------------------------------------------------------

local function column_number(letters)
  local number = 0
  for index = 1, #letters do
    number = number * 26 + letters:byte(index) - string.byte("A") + 1
  end
  return number
end

local function column_letters(number)
  local letters = ""
  while number > 0 do
    local digit = (number - 1) % 26
    letters = string.char(string.byte("A") + digit) .. letters
    number = (number - 1 - digit) // 26
  end
  return letters
end

local function split_address(address)
  local letters, digits = address:match("^(%u+)(%d+)$")
  if not letters then
    fail("#REF", "not a cell: " .. address)
  end
  return column_number(letters), tonumber(digits)
end

local function addresses_between(first, last)
  local left, top = split_address(first)
  local right, bottom = split_address(last)
  local addresses = {}
  for row = math.min(top, bottom), math.max(top, bottom) do
    for column = math.min(left, right), math.max(left, right) do
      addresses[#addresses + 1] = column_letters(column) .. row
    end
  end
  return addresses
end

-- Tokens ------------------------------------------------------------------------------------

local PATTERNS = {
  { kind = "space", pattern = "^%s+" },
  { kind = "number", pattern = "^%d+%.?%d*" },
  { kind = "text", pattern = '^"[^"]*"' },
  { kind = "cell", pattern = "^%u+%d+" },
  { kind = "name", pattern = "^%u+" },
  { kind = "sign", pattern = "^[<>]=" },
  { kind = "sign", pattern = "^<>" },
  { kind = "sign", pattern = "^[-+*/^&=<>(),:]" },
}

local function tokenize(formula)
  local tokens, position = {}, 1
  while position <= #formula do
    local found
    for _, rule in ipairs(PATTERNS) do
      found = formula:match(rule.pattern, position)
      if found then
        if rule.kind ~= "space" then
          tokens[#tokens + 1] = { kind = rule.kind, text = found }
        end
        break
      end
    end
    if not found then
      fail("#SYNTAX", ("unexpected character at position %d"):format(position))
    end
    position = position + #found
  end
  tokens[#tokens + 1] = { kind = "end", text = "the end" }
  return tokens
end

-- Parsing, by precedence climbing -----------------------------------------------------------

local PRECEDENCE = {
  ["="] = 1, ["<>"] = 1, ["<"] = 1, ["<="] = 1, [">"] = 1, [">="] = 1,
  ["&"] = 2,
  ["+"] = 3, ["-"] = 3,
  ["*"] = 4, ["/"] = 4,
  ["^"] = 5,
}

local Parser = {}
Parser.__index = Parser

function Parser:peek()
  return self.tokens[self.position]
end

function Parser:advance()
  local token = self:peek()
  self.position = self.position + 1
  return token
end

function Parser:accept(text)
  if self:peek().text == text then
    return self:advance()
  end
  return nil
end

function Parser:expect(text)
  if not self:accept(text) then
    fail("#SYNTAX", ("expected %s, found %s"):format(text, self:peek().text))
  end
end

function Parser:arguments()
  local arguments = {}
  self:expect("(")
  if not self:accept(")") then
    repeat
      arguments[#arguments + 1] = self:expression(1)
    until not self:accept(",")
    self:expect(")")
  end
  return arguments
end

function Parser:operand()
  local token = self:advance()
  if token.kind == "number" then
    return { kind = "constant", value = tonumber(token.text) }
  elseif token.kind == "text" then
    return { kind = "constant", value = token.text:sub(2, -2) }
  elseif token.kind == "cell" and self:accept(":") then
    return { kind = "range", first = token.text, last = self:advance().text }
  elseif token.kind == "cell" then
    return { kind = "cell", address = token.text }
  elseif token.kind == "name" then
    return { kind = "call", name = token.text, arguments = self:arguments() }
  elseif token.text == "-" then
    return { kind = "negate", operand = self:expression(PRECEDENCE["^"]) }
  elseif token.text == "(" then
    local inner = self:expression(1)
    self:expect(")")
    return inner
  end
  fail("#SYNTAX", "expected a value, found " .. token.text)
end

function Parser:expression(lowest)
  local left = self:operand()
  while (PRECEDENCE[self:peek().text] or 0) >= lowest do
    local sign = self:advance().text
    -- Powers group to the right, and everything else to the left.
    local right = self:expression(PRECEDENCE[sign] + (sign == "^" and 0 or 1))
    left = { kind = "binary", sign = sign, left = left, right = right }
  end
  return left
end

local function parse(formula)
  local parser = setmetatable({ tokens = tokenize(formula), position = 1 }, Parser)
  local tree = parser:expression(1)
  parser:expect("the end")
  return tree
end

-- Evaluation --------------------------------------------------------------------------------

local function as_number(value)
  if value == nil then
    return 0
  end
  return tonumber(value) or fail("#VALUE", "not a number: " .. tostring(value))
end

local OPERATORS = {
  ["+"] = function(a, b) return as_number(a) + as_number(b) end,
  ["-"] = function(a, b) return as_number(a) - as_number(b) end,
  ["*"] = function(a, b) return as_number(a) * as_number(b) end,
  ["^"] = function(a, b) return as_number(a) ^ as_number(b) end,
  ["&"] = function(a, b) return tostring(a or "") .. tostring(b or "") end,
  ["="] = function(a, b) return a == b end,
  ["<>"] = function(a, b) return a ~= b end,
  ["<"] = function(a, b) return as_number(a) < as_number(b) end,
  ["<="] = function(a, b) return as_number(a) <= as_number(b) end,
  [">"] = function(a, b) return as_number(a) > as_number(b) end,
  [">="] = function(a, b) return as_number(a) >= as_number(b) end,
  ["/"] = function(a, b)
    if as_number(b) == 0 then
      fail("#DIV/0", "division by zero")
    end
    return as_number(a) / as_number(b)
  end,
}

local FUNCTIONS = {}

function FUNCTIONS.SUM(numbers)
  local total = 0
  for _, number in ipairs(numbers) do
    total = total + number
  end
  return total
end

function FUNCTIONS.COUNT(numbers)
  return #numbers
end

function FUNCTIONS.AVERAGE(numbers)
  return OPERATORS["/"](FUNCTIONS.SUM(numbers), #numbers)
end

function FUNCTIONS.MEDIAN(numbers)
  if #numbers == 0 then
    fail("#VALUE", "the median of nothing")
  end
  table.sort(numbers)
  return (numbers[(#numbers + 1) // 2] + numbers[#numbers // 2 + 1]) / 2
end

function Sheet:numbers(arguments)
  local numbers = {}
  for _, argument in ipairs(arguments) do
    if argument.kind == "range" then
      for _, address in ipairs(addresses_between(argument.first, argument.last)) do
        numbers[#numbers + 1] = tonumber(self:value(address))
      end
    else
      numbers[#numbers + 1] = as_number(self:evaluate(argument))
    end
  end
  return numbers
end

function Sheet:evaluate(node)
  if node.kind == "constant" then
    return node.value
  elseif node.kind == "cell" then
    return self:value(node.address)
  elseif node.kind == "negate" then
    return -as_number(self:evaluate(node.operand))
  elseif node.kind == "binary" then
    return OPERATORS[node.sign](self:evaluate(node.left), self:evaluate(node.right))
  elseif node.kind == "call" then
    local apply = FUNCTIONS[node.name] or fail("#NAME", "no function called " .. node.name)
    return apply(self:numbers(node.arguments))
  end
  fail("#VALUE", "a range is not a single value")
end

function Sheet:value(address)
  local source = self.sources[address]
  if source == nil or source:sub(1, 1) ~= "=" then
    return tonumber(source) or source
  end
  if self.cache[address] == nil then
    if self.visiting[address] then
      fail("#CYCLE", address .. " depends on itself")
    end
    self.visiting[address] = true
    self.cache[address] = self:evaluate(parse(source:sub(2)))
    self.visiting[address] = nil
  end
  return self.cache[address]
end

-- The public face ---------------------------------------------------------------------------

function Sheet.new()
  return setmetatable({ sources = {}, cache = {}, visiting = {}, rows = 0, columns = 0 }, Sheet)
end

function Sheet:set(address, source)
  local column, row = split_address(address)
  self.columns = math.max(self.columns, column)
  self.rows = math.max(self.rows, row)
  self.sources[address] = source
  self.cache = {}
end

-- Returns the cell's value, or an error code and its explanation.
function Sheet:get(address)
  self.visiting = {}
  local ok, result = pcall(self.value, self, address)
  if ok then
    return result
  elseif type(result) == "table" then
    return result.code, result.detail
  end
  error(result, 0)
end

function Sheet:render(width)
  local lines = {}
  for row = 1, self.rows do
    local fields = {}
    for column = 1, self.columns do
      local value = self:get(column_letters(column) .. row)
      local text = value == nil and "" or tostring(value):sub(1, width)
      local padding = (" "):rep(width - #text)
      fields[column] = type(value) == "number" and padding .. text or text .. padding
    end
    lines[row] = table.concat(fields, " | ")
  end
  return table.concat(lines, "\n")
end

return Sheet
