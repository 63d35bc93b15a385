#set page(paper: "a4", margin: (x: 0mm, y: 5.9mm))
#set text(font: "Open Sans", size: 9pt)

// A long mark shrinks to fit, but not so far that it cannot be read: then it wraps.
#show regex("[^\\s/-]{12,}"): word => word.text.clusters().map(box).join()
#set par(leading: 0.4em)
#let fitted(size, body) = context {
  let shown = text(size, weight: "bold", body)
  text(calc.max(8pt, size * calc.min(1, 49mm / measure(shown).width)), weight: "bold", body)
}

#grid(
  columns: (105mm, 105mm),
  rows: 57mm,
  inset: 6mm,
  stroke: 0.2pt + luma(200),
  ..json(bytes(sys.inputs.data)).labels.map(label => grid(
    columns: (38mm, 1fr),
    rows: 45mm,
    column-gutter: 5mm,
    align: horizon,
    image(bytes(label.qr), width: 38mm),
    stack(spacing: 2.6mm, fitted(28pt, label.mark), fitted(15pt, label.serial), ..label.lines.map(line => [#line])),
  )),
)
