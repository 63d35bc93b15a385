#let data = json(bytes(sys.inputs.data))
#let words = data.words
#let muted = rgb("#55616f")
#let colours = (passed: rgb("#12723b"), failed: rgb("#b42318"), incomplete: rgb("#9a5b00"))

#set text(font: ("Open Sans", "Libertinus Serif", "New Computer Modern Math"), size: 9pt, lang: data.language)
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 14mm, top: 16mm, bottom: 18mm),
  footer: context text(7.5pt, muted)[#data.running #h(1fr) #counter(page).display()],
)
#counter(page).update(data.first_page)
#set table(stroke: (_, y) => (bottom: 0.4pt + luma(205)), inset: (x: 4pt, y: 3.5pt))
#show heading.where(level: 1): set text(15pt)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 3): set text(9.5pt)
#show math.equation: set text(10pt, top-edge: "bounds", bottom-edge: "bounds")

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

#let step(line) = {
  if line.title != "" { block(above: 7pt, below: 4pt, sticky: true, text(8pt, muted, line.title)) }
  let sides = (line.formula, line.numbers, line.value).filter(node => node != none)
  block(above: 6pt, below: 6pt, inset: (left: 4mm), breakable: false, {
    set par(hanging-indent: 6mm, leading: 6pt)
    side(formula(line.symbol))
    for node in sides [ #side($= #formula(node)$)]
    if line.unit != "" [~#line.unit]
    if line.condition != none { text(muted)[, #h(4pt) #words.since #side(formula(line.condition))] }
  })
}

// A word too long for its place may break between any two letters, and its column takes only a share of the width.
#show regex("[^\\s/-]{20,}"): word => word.text.clusters().map(box).join()
#let pairs(rows, first: auto) = table(columns: (first, 1fr), ..rows.map(((name, value)) => (text(muted, name), value)).flatten())
#let headings(names) = table.header(..names.map(name => text(8pt, muted, weight: "semibold", name)))
#let outcome(check, shown) = text(if check.passed { colours.passed } else { colours.failed }, weight: "semibold", shown)

#if data.cover != none {
  heading(data.title)
  pairs(data.cover.facts)
  table(
    columns: (0.7fr, auto, 1fr, auto, 30mm),
    headings(words.summary),
    ..data.cover.rows.map(row => (strong(row.at(0)), ..row.slice(1, 4), text(colours.at(row.at(5)), weight: "semibold", row.at(4)))).flatten(),
  )
  text(8pt, muted)[#par(words.convention) #par(words.limits)]
  v(8mm)
  block(breakable: false, grid(columns: (1fr, 1fr), gutter: 12mm, ..words.signers.map(signer => [
    #signer #v(7mm) #line(length: 100%, stroke: 0.5pt) #v(-2.5mm) #text(7pt, muted, words.signature)
  ])))
}

#for member in data.members {
  pagebreak(weak: true)
  heading[#member.mark #h(1fr) #text(11pt, colours.at(member.status), member.verdict)]
  heading(level: 2, words.inputs)
  grid(columns: (1fr, 42mm), gutter: 4mm, pairs(member.inputs, first: 42mm), image(bytes(member.section)))
  if member.forces.len() > 0 {
    table(columns: (1fr,) * member.forces.at(0).len(), headings(member.forces.at(0)), ..member.forces.slice(1).flatten())
  }
  if member.diagrams != none { image(bytes(member.diagrams), width: 100%) }
  if member.details.len() > 0 {
    heading(level: 3, words.sizes)
    pairs(member.details, first: 55mm)
  }
  if member.checks.len() > 0 {
    heading(level: 2, words.results)
    let place = ""
    let cells = ()
    for check in member.checks {
      if check.at != place { cells.push(table.header(level: 2, repeat: false, table.cell(colspan: 4, fill: luma(243), strong(check.at)))) }
      place = check.at
      cells += (check.title, check.combination, check.sides, outcome(check, check.utilization))
    }
    table(columns: (1.6fr, 1fr, auto, auto), align: (left, left, right, right), headings(words.checks), ..cells)
  }
  for (title, lines) in member.lists {
    heading(level: 3, title)
    list(..lines)
  }
  if member.checks.len() > 0 { heading(level: 2, words.working) }
  for check in member.checks {
    heading(level: 3, outlined: false, bookmarked: false, if check.at == "" { check.title } else [#check.at: #check.title])
    block(above: 4pt, sticky: true, text(8pt, muted)[#check.clause · #words.checks.at(1): #check.combination])
    for line in check.steps { step(line) }
    block(above: 7pt, inset: (left: 4mm))[
      #outcome(check, if check.passed [#check.utilization ≤ 1: #words.passes] else if check.utilization == "—" { words.fails } else [#check.utilization > 1: #words.fails])
      #check.remark
    ]
  }
}
