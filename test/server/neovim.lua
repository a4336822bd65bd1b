-- Uses the server as a person would, and writes down what Neovim made of the answers.
local seen = {}

local function ask(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000)))
  return assert(answer.result, vim.inspect(answer))
end

local function lines(name)
  return vim.api.nvim_buf_get_lines(vim.fn.bufnr(name), 0, -1, false)
end

local ok, fault = pcall(function()
  vim.cmd("edit main.nul")
  assert(vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostics")
  local problem = vim.diagnostic.get(0)[1]
  seen.problem = lines("main.nul")[problem.lnum + 1]:sub(problem.col + 1, problem.end_col)

  local range = { start = { line = 1, character = 0 }, ["end"] = { line = 2, character = 0 } }
  local fixes = ask("codeAction", 2, 0, { range = range, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
  assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == 0 end), "the fix mended nothing")

  seen.hover = ask("hover", 2, problem.col).contents.value
  seen.completion = ask("completion", 2, problem.col + 2)[1].label
  vim.lsp.util.apply_workspace_edit(ask("rename", 2, problem.col, { newName = "double" }), "utf-16")
  vim.api.nvim_buf_set_text(0, 1, 0, 1, 0, { "  " })
  vim.lsp.util.apply_text_edits(ask("formatting", 1, 0), vim.api.nvim_get_current_buf(), "utf-16")
  seen.main, seen.other = lines("main.nul"), lines("my lib.nul")
end)
seen.fault = not ok and fault or nil
vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd("qall!")
