"""A browser without JavaScript, for the Flask app or for a real server."""

import io
import re
from contextlib import closing
from functools import cached_property
from http.client import HTTPConnection
from urllib.parse import urlsplit

from bs4 import BeautifulSoup
from pypdf import PdfReader
from werkzeug import Request, Response
from werkzeug.test import Client

from tests.support.courses import PASSWORD


def pdf_text(content):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)


def _over_http(seconds):
    @Request.application
    def forward(request):
        with closing(HTTPConnection(request.host, timeout=seconds)) as connection:
            connection.request(request.method, request.full_path, request.get_data(), dict(request.headers))
            reply = connection.getresponse()
            return Response(reply.read(), reply.status, reply.getheaders())

    return forward


class Page:
    def __init__(self, response):
        self.status, self.headers, self.content = response.status_code, response.headers, response.data
        self.path, self.address = response.request.path, response.request.full_path.rstrip("?")
        self.source = response.text if response.mimetype == "text/html" else ""
        self._is_pdf = response.mimetype == "application/pdf"

    @cached_property
    def html(self):
        return BeautifulSoup(self.source, "html.parser")

    @cached_property
    def text(self):
        return " ".join((pdf_text(self.content) if self._is_pdf else self.html.get_text(" ")).split())

    def link(self, text):
        return next(link["href"] for link in self.html.select("a") if text in link.get_text())

    def fields(self, form="form"):
        """What the form would send, once any question is answered with yes."""
        values = {field["name"]: field.get("value", "") for field in self.html.select(f"{form} input")}
        for select in self.html.select(f"{form} select"):
            values[select["name"]] = (select.select_one("[selected]") or select.option)["value"]
        values.pop("confirm-question", None)
        return values

    def filled(self, button, typed=None, within="main"):
        """The address and the fields that a browser sends when the button with this text is pressed."""
        named = [each for each in self.html.select(f"{within} button") if button in each.get_text()]
        assert named, f"There is no button “{button}” on: {self.text}"
        pressed = min(named, key=lambda each: len(each.get_text()))
        form = self.html.find(id=pressed["form"]) if pressed.get("form") else pressed.find_parent("form")
        fields = {}
        for control in [*form.select("input[name], select[name], textarea[name]"), pressed]:
            if control.get("name") and (value := _value_of(control)) is not None:
                fields.setdefault(control["name"], []).append(value)
        fields.pop("confirm-question", None)
        address = pressed.get("formaction") or form.get("action") or self.address
        return address.partition("#")[0], fields | (typed or {})

    @property
    def notices(self):
        return [" ".join(each.get_text(" ").split()) for each in self.html.select(".notice")]


def _value_of(control):
    if control.has_attr("disabled"):
        return None
    if control.name == "select":
        return (control.select_one("[selected]") or control.option)["value"]
    if control.name == "textarea":
        return control.get_text().removeprefix("\r").removeprefix("\n")
    if control.get("type") in ("checkbox", "radio"):
        return control.get("value", "on") if control.has_attr("checked") else None
    return None if control.get("type") == "file" else control.get("value", "")


class Visitor:
    """Keeps cookies and follows redirects. It takes a WSGI app, or a server's address."""

    def __init__(self, site, seconds=60, **request_options):
        if isinstance(site, str):
            request_options = {"base_url": site, **request_options}
            self._client = Client(_over_http(seconds))
        else:
            self._client = Client(site)
        self._options = {"buffered": True, **request_options}
        self.csrf_token, self._cookies = None, {("twistmark", "/")}

    def get(self, url, **options):
        return self._open("GET", url, **options)

    def post(self, url, fields=None, **options):
        """Sends the CSRF token of the latest page that had one. A file is `(content, name)`."""
        if self.csrf_token is None:
            self.get("/sign-in")
        data = {
            name: (io.BytesIO(value[0]), value[1]) if isinstance(value, tuple) else value
            for name, value in {"csrf_token": self.csrf_token, **(fields or {})}.items()
            if value is not None
        }
        return self._open("POST", url, data=data, **options)

    def press(self, page, button, typed=None, within="main", **options):
        """On a page that is open, or at an address. None in `typed` clears a box."""
        page = self.get(page) if isinstance(page, str) else page
        return self.post(*page.filled(button, typed, within), **options)

    def twin(self, site):
        """The same browser as it is now, which will not see the cookies that this one gets."""
        twin, host = Visitor(site), "127.0.0.1" if isinstance(site, str) else "localhost"
        for name, path in self._cookies:
            if cookie := self._client.get_cookie(name, host, path):
                twin._client.set_cookie(name, cookie.value, domain=host, path=path)
        twin.csrf_token = self.csrf_token
        return twin

    def sign_in(self, account, password=PASSWORD):
        self.post("/sign-in", {"login": account.login, "password": password})
        return self

    def enter(self, student):
        self.get(f"/s/{student.link_token}")
        return self

    def _open(self, method, url, follow_redirects=True, **options):
        address = urlsplit(url)
        options = {**self._options, "query_string": address.query, **options}
        page = Page(self._client.open(address.path, method=method, **options))
        self._cookies |= {(name, "/lti") for name in re.findall(r"twistmark_lti_\w+", str(page.headers))}
        if follow_redirects and "Location" in page.headers:
            return self.get(page.headers["Location"])
        if token := re.search(r'name="csrf_token" value="([^"]*)"', page.source):
            self.csrf_token = token[1]
        return page
