let rec gap = (text, i, words) =>
  if i == String.length(text) {
    words
  } else {
    switch text->String.charCodeAtUnsafe(i) {
    | 32 => gap(text, i + 1, words)
    | 39 => quoted(text, i + 1, words)
    | _ => word(text, i + 1, words + 1)
    }
  }
and word = (text, i, words) =>
  if i == String.length(text) {
    words
  } else if text->String.charCodeAtUnsafe(i) == 32 {
    gap(text, i + 1, words)
  } else {
    word(text, i + 1, words)
  }
and quoted = (text, i, words) =>
  if i == String.length(text) {
    words
  } else if text->String.charCodeAtUnsafe(i) == 39 {
    gap(text, i + 1, words)
  } else {
    quoted(text, i + 1, words)
  }

let main = n => gap("one two 'not these' three  "->String.repeat(n), 0, 0)
