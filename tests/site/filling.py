"""What a browser sends for a form that nobody has touched."""

from html.parser import HTMLParser


class _Controls(HTMLParser):
    """Follows editor.js: a field of another kind of row, or under an unticked switch, is not sent."""

    def __init__(self):
        super().__init__()
        self.sent, self.blank, self.when, self.kind, self.kinds, self.select = {}, False, None, None, None, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.blank |= tag == "template"
        if "data-when" in given:
            self.when = given["data-when"].split("=")
        if "data-kind-scope" in given:
            self.kind = None
        if tag == "label":
            self.kinds = given.get("data-kinds")
        if tag == "select":
            self.select = [given["name"], None]
        elif tag == "option" and self.select and (self.select[1] is None or "selected" in given):
            self.select[1] = given["value"]
        elif tag == "input" and ("checked" in given or given.get("type") not in ("radio", "checkbox")):
            self._send(given["name"], given.get("value", ""))

    def handle_endtag(self, tag):
        if tag == "select":
            self.kind = self.kind or self.select[1]
            self._send(*self.select)
            self.select = None
        self.blank &= tag != "template"
        self.when = None if tag == "fieldset" else self.when
        self.kinds = None if tag == "label" else self.kinds

    def _send(self, name, value):
        switched_on = not self.when or self.sent.get(self.when[0]) == self.when[1]
        if switched_on and not self.blank and (not self.kinds or self.kind in self.kinds.split()):
            self.sent[name] = value


def untouched(person, url):
    controls = _Controls()
    controls.feed(person.text(url))
    return {name: value for name, value in controls.sent.items() if name != "csrfmiddlewaretoken"}
