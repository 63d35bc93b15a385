#let data = json(bytes(sys.inputs.data))
#let words = data.words
#let muted = rgb("#55616f")
#let colours = (passed: rgb("#12723b"), failed: rgb("#b42318"), incomplete: rgb("#9a5b00"))

#set text(font: ("Open Sans", "Libertinus Serif", "New Computer Modern Math"), size: 8.5pt, lang: data.language)
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 14mm, top: 16mm, bottom: 18mm),
  footer: context text(7.5pt, muted)[#data.running #h(1fr) #counter(page).display()],
)
#counter(page).update(data.first_page)
#set table(stroke: (_, y) => (bottom: 0.4pt + luma(205)), inset: (x: 4pt, y: 3pt))
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 2): set text(10pt)
#show heading.where(level: 2): set block(above: 11pt, below: 5pt)
#show math.equation: set text(9pt, top-edge: "bounds", bottom-edge: "bounds")

// Formulas arrive as the nested lists of gofro.core.working.
#let formula(node) = {
  let (kind, ..parts) = node
  if kind == "row" { parts.map(formula).join() }
  else if kind == "num" or kind == "text" { math.upright(text(parts.at(0))) }
  else if kind == "op" { math.class(if "·+−".contains(parts.at(0)) { "binary" } else { "relation" }, parts.at(0)) }
  else if kind == "sep" { math.class("punctuation", parts.at(0)) }
  else if kind == "sym" {
    let (name, index, barred) = parts
    let (letter, ..ticks) = name.clusters()
    let base = if letter.match(regex("[0-9]")) != none { math.upright(name) } else { math.italic(symbol(letter)) + ticks.join() }
    if barred { base = math.overline(base) }
    if index == "" { base } else { math.attach(base, br: math.upright(index)) }
  }
  else if kind == "frac" { math.frac(formula(parts.at(0)), formula(parts.at(1))) }
  else if kind == "pow" { math.attach(formula(parts.at(0)), tr: formula(parts.at(1))) }
  else if kind == "sqrt" { math.sqrt(formula(parts.at(0))) }
  else if kind == "cbrt" { math.root([3], formula(parts.at(0))) }
  else if kind == "abs" { math.abs(formula(parts.at(0))) }
  else { math.lr($(#formula(parts.at(0)))$) }
}

// A side that is wider than the page is scaled down, since a fraction cannot break.
#let side(content) = context {
  let shown = $display(#content)$
  let room = 165mm
  let width = measure(shown).width
  if width > room { box(scale(room / width * 100%, reflow: true, box(shown))) } else { box(shown) }
}

// A word too long for its place may break between any two letters, and its column takes only a share of the width.
#show regex("[^\\s/-]{20,}"): word => word.text.clusters().map(box).join()
#let small(words) = text(7.5pt, muted, words)
#let note(words) = if words != "" { block(above: 5pt, small(words)) }
#let pairs(rows, first: auto) = table(columns: (first, 1fr), ..rows.map(((name, value)) => (text(muted, name), value)).flatten())
#let headings(names) = table.header(..names.map(name => text(7.5pt, muted, weight: "semibold", name)))
#let outcome(check, shown) = text(if check.passed { colours.passed } else { colours.failed }, weight: "semibold", shown)

// Steps run on like words in a paragraph. One that is longer than a line starts its own.
#let step(line) = {
  let sides = (line.formula, line.numbers, line.value).filter(node => node != none)
  let whole = {
    if line.title != "" { small[#line.title: ] }
    side($#formula(line.symbol) = #formula(sides.first())$)
    for node in sides.slice(1) [ #side($= #formula(node)$)]
    if line.unit != "" [~#line.unit]
    if line.condition != none { text(muted)[, #words.since #side(formula(line.condition))] }
    [;]
  }
  box(par(hanging-indent: 5mm, whole))
}

#let show-working(part) = for check in part.checks {
  block(above: 9pt, below: 5pt, sticky: true)[#strong(check.title) #h(4pt) #small[#check.clause · #check.combination]]
  block(above: 5pt, inset: (left: 3mm), {
    set par(leading: 6pt)
    for line in check.steps [#step(line)#h(9pt, weak: true) ]
    box(outcome(check, if check.passed [#check.utilization ≤ 1: #words.passes] else if check.utilization == "—" { words.fails } else [#check.utilization > 1: #words.fails]))
    [ #check.remark]
  })
}

#let show-checks(part) = {
  let cells = ()
  for group in part.groups {
    if group.title != "" { cells.push(table.header(level: 2, repeat: false, table.cell(colspan: 4, fill: luma(243), strong(group.title)))) }
    for check in group.checks {
      let title = if check.remark == "" { check.title } else [#check.title \ #text(7.5pt, colours.failed, check.remark)]
      let shown = if check.passed or check.utilization != "—" { check.utilization } else { words.fails }
      cells += (title, check.combination, check.sides, outcome(check, shown))
    }
  }
  table(columns: (1.15fr, 1fr, auto, auto), align: (left, left, right, right), headings(part.headings), ..cells)
}

#let show-table(part) = {
  let width(index) = {
    let is-long = part.rows.any(row => row.at(index).clusters().len() > 28)
    if index in part.wide or (is-long and part.wide.len() == 0) { 2fr } else if is-long or part.wide.len() == 0 { 1fr } else { auto }
  }
  table(
    columns: range(part.headings.len()).map(width),
    align: (x, _) => if x in part.numeric { right } else { left },
    headings(part.headings),
    ..part.rows.flatten(),
  )
}

#let show-pictures(part) = grid(
  columns: if part.paired { (1fr, 1fr) } else { (1fr,) },
  row-gutter: 5pt,
  ..part.pictures.map(one => block(breakable: false, {
    if one.title != "" { block(below: 3pt, text(8pt, weight: "semibold", one.title)) }
    image(bytes(one.svg), width: 100%)
  })),
)

#let show-section(part) = grid(columns: (1fr, 36mm), gutter: 4mm, pairs(part.rows, first: 52mm), image(bytes(part.svg)))

#let shown-by = (
  working: show-working,
  checks: show-checks,
  table: show-table,
  pictures: show-pictures,
  section: show-section,
  remarks: part => list(..part.lines),
)

#if data.cover != none {
  let cover = data.cover
  grid(columns: (1fr, auto), align: horizon, heading(cover.title), text(muted, cover.form))
  pairs(cover.facts)
  table(
    columns: (0.6fr, auto, 1fr, auto, 34mm),
    headings(cover.summary.headings),
    ..cover.summary.rows.map(row => (strong(row.at(0)), ..row.slice(1, 4), text(colours.at(row.at(5)), weight: "semibold", row.at(4)))).flatten(),
  )
  for words in cover.notes { note(words) }
  block(above: 5mm, breakable: false, grid(columns: (1fr, 1fr), gutter: 12mm, ..cover.signers.map(signer => [
    #signer #v(2mm) #line(length: 100%, stroke: 0.5pt) #v(-2.5mm) #text(7pt, muted, cover.signature)
  ])))
}

#for chapter in data.chapters {
  if data.new_pages { pagebreak(weak: true) }
  block(above: 14pt, sticky: true, grid(
    columns: (1fr, auto),
    gutter: 4mm,
    align: horizon,
    heading(chapter.title),
    text(10pt, colours.at(chapter.status), weight: "bold", chapter.verdict),
  ))
  for part in chapter.blocks {
    if part.title != "" { heading(level: 2, part.title) }
    shown-by.at(part.kind)(part)
    note(part.at("note", default: ""))
  }
}
