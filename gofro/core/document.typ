#let data = json(bytes(sys.inputs.data))
#let brand = rgb("#1a62a3")
#let muted = rgb("#55616f")

#set document(title: data.title)
#set text(font: ("Open Sans", "Libertinus Serif"), size: 9pt, lang: data.language)
// A word too long for its place may break between any two letters.
#show regex("[^\\s/-]{20,}"): word => word.text.clusters().map(box).join()
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 14mm, top: 16mm, bottom: 18mm),
  footer: context text(7.5pt, muted)[#data.title #h(1fr) #counter(page).display("1 / 1", both: true)],
)

#if data.letterhead.any(line => line != "") {
  grid(
    columns: (1fr, 1fr),
    column-gutter: 4mm,
    align: (left + horizon, right + horizon),
    text(15pt, brand, weight: "bold", data.letterhead.at(0)),
    text(8pt, muted, data.letterhead.slice(1).map(line => [#line]).join(linebreak())),
  )
  line(length: 100%, stroke: 1.2pt + brand)
}
#text(15pt, weight: "bold", data.title)
#if data.banner != "" { block(width: 100%, fill: rgb("#fdf1d9"), inset: 7pt, radius: 3pt, text(rgb("#8a5200"), data.banner)) }
#if data.facts.len() > 0 {
  grid(columns: (auto, 1fr), column-gutter: 6mm, row-gutter: 7pt, ..data.facts.map(((name, value)) => (text(muted, name), value)).flatten())
}

// A column of long words would otherwise take all the room from the wide one.
#let column-width(one, index) = {
  let has-long-word = one.rows.any(row => index < row.len() and str(row.at(index)).contains(regex("[^\\s/-]{20,}|\\S{30,}")))
  if has-long-word { 1fr } else { auto }
}

#for one in data.tables {
  let count = one.headings.len()
  if one.title != "" { block(above: 14pt, below: 6pt, sticky: true, text(10.5pt, weight: "semibold", one.title)) }
  let cells = ()
  for (index, row) in one.rows.enumerate() {
    cells += row
    if one.pictures.len() > 0 { cells.push(table.cell(colspan: count, image(bytes(one.pictures.at(index)), width: 100%))) }
  }
  table(
    columns: range(count).map(index => if index == one.wide { 1fr } else { column-width(one, index) }),
    align: (x, _) => if x in one.numeric { right } else { left },
    stroke: (_, y) => (bottom: 0.4pt + luma(205)),
    fill: (_, y) => if y == 0 { rgb("#e7f0f9") },
    inset: (x: 5pt, y: 4.5pt),
    table.header(..one.headings.map(name => text(8pt, weight: "semibold", name))),
    ..cells,
    ..one.totals.flatten().map(strong),
  )
}

#v(3mm)
#for paragraph in data.paragraphs { block(above: 7pt, paragraph) }
#if data.signers.len() > 0 {
  v(8mm)
  block(breakable: false, grid(columns: (1fr, 1fr), gutter: 12mm, ..data.signers.map(((role, name)) => [
    #text(muted, role) #v(7mm) #line(length: 100%, stroke: 0.5pt) #v(-2.5mm) #name
  ])))
}
