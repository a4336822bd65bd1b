let rec fieldStart = (text, i, fields) =>
  if i == String.length(text) {
    fields
  } else {
    switch text->String.charCodeAtUnsafe(i) {
    | 34 => inQuotes(text, i + 1, fields)
    | 44 | 10 => fieldStart(text, i + 1, fields + 1)
    | _ => inField(text, i + 1, fields)
    }
  }
and inField = (text, i, fields) =>
  if i == String.length(text) {
    fields
  } else {
    switch text->String.charCodeAtUnsafe(i) {
    | 44 | 10 => fieldStart(text, i + 1, fields + 1)
    | _ => inField(text, i + 1, fields)
    }
  }
and inQuotes = (text, i, fields) =>
  if i == String.length(text) {
    fields
  } else if text->String.charCodeAtUnsafe(i) == 34 {
    fieldStart(text, i + 1, fields)
  } else {
    inQuotes(text, i + 1, fields)
  }

let chunk = "1042,\"Bolt, 5\"\" steel\",,19.50,in stock\n"->String.repeat(10)

let main = n => {
  let rec loop = (i, sum) =>
    i == n ? sum : loop(i + 1, sum + fieldStart(chunk, 0, 0) + inField(chunk, 2, 0) + inQuotes(chunk, 7, 0))
  loop(0, 0)
}
