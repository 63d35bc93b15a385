#for sheet in json(bytes(sys.inputs.data)).sheets {
  let (width, height) = sheet.size
  page(width: width * 1mm, height: height * 1mm, margin: 0mm, image(bytes(sheet.svg), width: 100%))
}
