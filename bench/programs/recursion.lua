-- Each kind of recursion goes n deep, and gives n.
local bounce, oneMore = require("bounce").bounce, require("bounce").oneMore

local function count(n, total)
  if n == 0 then return total end
  return count(n - 1, total + 1)
end
function selfTail(n) return count(n, 0) end

local ping, pong
function ping(n, total)
  if n == 0 then return total end
  return pong(n - 1, total + 1)
end
function pong(n, total)
  if n == 0 then return total end
  return ping(n - 1, total + 1)
end
function mutualTail(n) return ping(n, 0) end

local function countThen(n, k)
  if n == 0 then return k(0) end
  return countThen(n - 1, function(total) return k(total + 1) end)
end
function continuations(n) return countThen(n, function(total) return total end) end

local function serve(n, total)
  if n == 0 then return total end
  return bounce(serve, n - 1, total + 1)
end
function acrossModules(n) return serve(n, 0) end

local function chain(n)
  if n == 0 then return nil end
  return { more = chain(n - 1) }
end
local function links(link, total)
  if link == nil then return total end
  return links(link.more, total + 1)
end
function underConstructor(n) return links(chain(n), 0) end

function sum(n)
  if n == 0 then return 0 end
  return 1 + sum(n - 1)
end

local function grow(n, tree)
  if n == 0 then return tree end
  return grow(n - 1, { left = tree })
end
local function forks(tree)
  if tree == nil then return 0 end
  return forks(tree.left) + 1 + forks(tree.right)
end
function deepTree(n) return forks(grow(n, nil)) end

local function ones(tree)
  if tree == nil then return end
  ones(tree.left)
  coroutine.yield(1)
  return ones(tree.right)
end
function lazyWalk(n)
  local total = 0
  for one in coroutine.wrap(function() ones(grow(n, nil)) end) do total = total + one end
  return total
end

local function wrap(n, inner)
  if n == 0 then return inner end
  return wrap(n - 1, function() return 1 + inner() end)
end
function functionValues(n) return wrap(n, function() return 0 end)() end

function sumAcross(n)
  if n == 0 then return 0 end
  return oneMore(sumAcross, n - 1)
end
