// One A4 landscape page. To change it, copy this file into diplomas_dir.
// docs/diplomas-and-site.md lists the fields of `d`.
#let d = json(bytes(sys.inputs.diploma))

#let (width, height) = (297mm, 210mm)
#let colour = rgb(d.colour)
#let accent = rgb(d.accent)
#let ink = rgb("#26221e")
#let muted = rgb("#625a50")
#let festive = d.kind != "participant"
#let paper = if festive { rgb("#fdf8ea") } else { rgb("#fffefa") }
#let gold = gradient.linear(
  accent.darken(12%), accent.lighten(50%), accent, accent.lighten(35%), accent.darken(18%),
  angle: 40deg,
  space: rgb,
)

#set document(title: d.heading + " " + d.callsign, author: d.organiser)
#set page(width: width, height: height, margin: 0pt, fill: paper)
#set text(font: "Libertinus Serif", lang: "pl", fill: ink, hyphenate: false)
#set par(leading: 0.45em, spacing: 0pt)

// Puts the middle of `body` at a point of the page.
#let at(x, y, body) = place(center + horizon, dx: x - width / 2, dy: y - height / 2, body)

// Sets `body` at `size`, or as much smaller as it takes to fit the room.
#let fitted(room-width, room-height, size, body) = context {
  let set-at(size) = text(size: size, body)
  let too-big(size) = measure(set-at(size), width: room-width).height > room-height
  let size = size
  while size > 6pt and too-big(size) { size *= 0.93 }
  block(width: room-width, align(center, set-at(size)))
}

// Polish typography leaves no one-letter word at the end of a line.
#show regex(" [aiouwz] "): word => " " + word.text.trim() + sym.space.nobreak

// The fonts have no emoji, and would print a crossed box for each.
#show regex("[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}\u{fe0f}]"): none

// Lets a word too long for any line break between its letters.
#show regex("\S{25,}"): word => word.text.clusters().map(box).join(h(0pt))

#let frame(inset, ..style) = at(
  width / 2, height / 2,
  rect(width: width - 2 * inset, height: height - 2 * inset, ..style),
)

#let corners(inset, body) = for x in (inset, width - inset) {
  for y in (inset, height - inset) { at(x, y, body) }
}

#let diamond(size, fill) = polygon(
  fill: fill,
  (size / 2, 0pt), (size, size / 2), (size / 2, size), (0pt, size / 2),
)

#let star(radius, points, depth, ..style) = polygon(..style, ..range(2 * points).map(i => {
  let (reach, angle) = (if calc.even(i) { radius } else { radius * depth }, 180deg * i / points)
  (radius + reach * calc.sin(angle), radius - reach * calc.cos(angle))
}))

// Interlaced sine waves, as on a banknote.
#let braid(length) = box(width: length, height: 8mm, {
  let count = int(length / 7mm)
  let step = length / count
  for swing in (-4.4mm, -3mm, -1.6mm, 1.6mm, 3mm, 4.4mm) {
    place(curve(
      stroke: 0.4pt + accent.lighten(30%),
      curve.move((0pt, 4mm)),
      ..range(count).map(i => {
        let y = 4mm + if calc.even(i) { swing } else { -swing }
        curve.cubic(((i + 0.36) * step, y), ((i + 0.64) * step, y), ((i + 1) * step, 4mm))
      }),
    ))
  }
})

#let festive-border() = {
  frame(10.5mm, stroke: 11mm + colour)
  frame(5.6mm, stroke: 0.6pt + accent.lighten(30%))
  frame(16mm, stroke: 2.2pt + gold)
  frame(18mm, stroke: 0.5pt + accent)
  for y in (10.5mm, height - 10.5mm) { at(width / 2, y, braid(width - 32mm)) }
  for x in (10.5mm, width - 10.5mm) { at(x, height / 2, rotate(90deg, braid(height - 32mm))) }
  corners(10.5mm, square(size: 11mm, fill: colour, stroke: 1.2pt + accent.lighten(20%)))
  corners(10.5mm, star(4.3mm, 8, 0.45, fill: gold))
  corners(18mm, diamond(3mm, accent))
}

#let plain-border() = {
  frame(10mm, stroke: 3.2pt + colour)
  frame(12.4mm, stroke: 0.6pt + accent)
  corners(12.4mm, square(size: 6.5mm, fill: paper, stroke: 0.9pt + colour))
  corners(12.4mm, diamond(3.8mm, accent))
}

#let emblem-y = if festive { 41mm } else { 39mm }

// Radio waves spreading from the emblem.
#let ripples(inset) = at(width / 2, height / 2, box(
  width: width - 2 * inset,
  height: height - 2 * inset,
  clip: true,
  for radius in range(26, 210, step: 6) {
    place(top + left, dx: width / 2 - inset - radius * 1mm, dy: emblem-y - inset - radius * 1mm, {
      let fade = 80% + radius * 0.065%
      circle(radius: radius * 1mm, stroke: 0.4pt + color.mix((accent, 100% - fade), (paper, fade)))
    })
  },
))

#let leaf(length, angle, fill) = place(rotate(angle, origin: top + left, curve(
  fill: fill,
  curve.cubic((0.3 * length, -0.26 * length), (0.7 * length, -0.2 * length), (length, 0pt)),
  curve.cubic((0.7 * length, 0.2 * length), (0.3 * length, 0.26 * length), (0pt, 0pt)),
)))

// The right half of a wreath around the origin.
#let laurel(radius) = box(width: 0pt, height: 0pt, {
  set align(top + left)
  let on-stem(angle) = (radius * calc.cos(angle), radius * calc.sin(angle))
  place(curve(
    stroke: 0.8pt + accent.darken(15%),
    curve.move(on-stem(96deg)),
    ..range(90, -47, step: -4).map(angle => curve.line(on-stem(angle * 1deg))),
  ))
  for i in range(10) {
    let angle = 80deg - i * 14deg
    let ((x, y), length) = (on-stem(angle), 7.6mm - i * 0.2mm)
    place(dx: x, dy: y, {
      leaf(length, angle - 58deg, accent)
      leaf(length * 0.85, angle - 122deg, accent.lighten(30%))
      if i == 9 { leaf(length * 1.2, angle - 94deg, accent) }
    })
  }
})

#let emblem() = {
  let radius = if d.kind == "winner" { 15.2mm } else { 18mm }
  if d.kind == "winner" {
    at(width / 2, emblem-y, laurel(19.6mm))
    at(width / 2, emblem-y, scale(x: -100%, laurel(19.6mm)))
  }
  at(width / 2, emblem-y, circle(radius: radius, fill: paper, stroke: 1.6pt + colour))
  at(width / 2, emblem-y, circle(radius: radius - 1.1mm, stroke: 0.5pt + accent))
  at(width / 2, emblem-y, image(bytes(d.motif), format: "svg", width: radius * 1.75))
}

#let seal(x, y, large, small) = {
  for side in (-1, 1) {
    at(x + side * 6.5mm, y + 14mm, rotate(-side * 20deg, polygon(
      fill: colour,
      (0mm, 0mm), (9mm, 0mm), (9mm, 20mm), (4.5mm, 16mm), (0mm, 20mm),
    )))
  }
  at(x, y, star(15mm, 36, 0.92, fill: gold))
  at(x, y, circle(radius: 11.8mm, fill: colour, stroke: 0.5pt + accent.darken(30%)))
  at(x, y, circle(radius: 10.7mm, stroke: 0.5pt + accent.lighten(45%)))
  set text(fill: accent.lighten(65%), weight: "bold")
  at(x, y - 2.4mm, text(size: if large.len() > 2 { 20pt } else { 34pt }, large))
  at(x, y + 4.8mm, fitted(16mm, 3mm, 8pt, small))
}

#let ornament = stack(
  dir: ltr,
  spacing: 2.5mm,
  ..(line(length: 42mm, stroke: 0.6pt + accent), diamond(2.6mm, accent), line(
    length: 42mm,
    stroke: 0.6pt + accent,
  )).map(align.with(horizon)),
)

#let aside(size, body) = text(size: size, style: "italic", fill: muted, body)
#let label-text(body) = text(size: 11pt, fill: muted, smallcaps(body))

#let fact(fact) = box(inset: (x: 8mm), stack(
  spacing: 2.4mm,
  label-text(fact.label),
  text(size: 16pt, weight: "semibold", fact.value),
  ..if fact.detail != "" { (aside(11pt, fact.detail),) },
))

#let facts() = context {
  let row = grid(
    columns: d.facts.len(),
    align: center + top,
    stroke: (x, _) => if x > 0 { (left: 0.5pt + accent) },
    ..d.facts.map(fact),
  )
  let shrink = calc.min(1, 230mm / measure(row).width)
  scale(shrink * 100%, reflow: true, box(width: measure(row).width, row))
}

#if d.background == none {
  ripples(if festive { 18mm } else { 12.4mm })
} else {
  place(image(d.background, width: width, height: height, fit: "cover"))
  // A veil keeps the words readable on any picture.
  frame(if festive { 16mm } else { 10mm }, fill: paper.transparentize(18%))
}
#if festive { festive-border() } else { plain-border() }
#emblem()
#if d.logo != none { at(48mm, emblem-y, image(d.logo, width: 44mm, height: 32mm, fit: "contain")) }
#if d.seal != () { seal(width - 48mm, emblem-y - 2mm, ..d.seal) }

#let middle = width / 2
#let lift = if festive { 0mm } else { 3mm }
#at(middle, 75mm - lift, fitted(240mm, 13mm, if festive { 44pt } else { 38pt }, text(
  fill: colour,
  weight: if festive { "semibold" } else { "regular" },
  tracking: 0.06em,
  d.heading,
)))
#at(middle, 85mm - lift, ornament)
#at(middle, 90.5mm - lift, aside(15pt, d.lead))
#at(middle, if d.name == "" { 110mm } else { 104.3mm } - lift, fitted(240mm, 16mm, 56pt, text(
  weight: "bold",
  tracking: 0.03em,
  features: ("case",), // digits as tall as the capitals
  d.callsign,
)))
#at(middle, 120.2mm - lift, fitted(190mm, 9.5mm, 22pt, d.name))
#at(middle, 130.5mm - lift, fitted(240mm, 5mm, 15pt, aside(1em, d.reason)))
#at(middle, 140mm - lift, fitted(240mm, 10mm, if d.kind == "award" { 30pt } else { 24pt }, text(
  fill: colour,
  weight: "semibold",
  features: if d.kind == "award" { ("case",) } else { () },
  d.title,
)))
#at(middle, 147.5mm - lift, aside(10.5pt, text(lang: "en", d.translation)))
#at(middle, 161mm - lift, facts())

#let footing(x, above, below) = {
  at(x, 176.5mm, above)
  at(x, 179.5mm, line(length: 90mm, stroke: 0.5pt + accent))
  at(x, 184.7mm, fitted(90mm, 8mm, 11.5pt, below))
}
#footing(72mm, label-text(d.number), d.date)
#footing(width - 72mm, if d.signature == none { label-text(d.organiser_label) }, d.organiser)
#if d.signature != none {
  at(width - 72mm, 172.7mm, image(d.signature, width: 60mm, height: 13mm, fit: "contain"))
}
