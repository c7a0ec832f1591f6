"""An LMS on loopback. lti1p3platform signs its launches, grants and checks its tokens, and reads deep links.

That package has no web server, storage or dynamic registration, so those are here. They refuse what Moodle and Canvas
refuse: a score that is not newer than the last one, and a registration without its token.
"""

from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from html import escape
from itertools import count
from urllib.parse import parse_qsl, urlencode, urlsplit

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, request
from lti1p3platform.exceptions import LineItemNotFoundException
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService

from tests.support.screens import serving

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
TEACHER, LEARNER, ASSISTANT = f"{ROLE}#Instructor", f"{ROLE}#Learner", f"{ROLE}/Instructor#TeachingAssistant"
CLIENT, DEPLOYMENT, REGISTRATION_TOKEN = "client-1", "deployment-1", "a-registration-token"


@cache
def key_pair(name):
    key, pem = rsa.generate_private_key(65537, 2048), serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    public = key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
    return private.decode(), public.decode()


@dataclass
class User:
    id: str
    name: str
    code: str = ""
    email: str = ""
    roles: tuple = (LEARNER,)
    status: str = "Active"


@dataclass
class Activity:
    context: str = "course-1"
    custom: dict = field(default_factory=dict)
    line_item: str | None = None
    is_picking: bool = False


class _Request(Request):
    def build_metadata(self, _request):
        query = {name: int(text) if text.isdecimal() else text for name, text in request.args.items()}
        sent = {"form_data": request.form, "json": request.get_json(silent=True), "headers": request.headers}
        return {
            "method": request.method,
            "get_data": {k: v for k, v in query.items() if k != "type_id"},
            **sent,
        }


class _Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, lms):
        private, public = key_pair(lms.key_name)
        self._registration = (
            Registration()
            .set_iss(lms.address)
            .set_client_id(CLIENT)
            .set_deployment_id(DEPLOYMENT)
            .set_platform_private_key(private)
            .set_platform_public_key(public)
            .set_oidc_login_url(lms.tool["initiate_login_uri"])
            .set_launch_url(lms.tool["redirect_uris"][0])
            .set_deeplink_launch_url(lms.tool["redirect_uris"][0])
            .set_tool_key_set_url(lms.tool["jwks_uri"])
            .set_tool_key_set(lms.tool_keys())
        )

    def get_registration_by_params(self, **_):
        return self._registration


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


class _Members(NamesRoleProvisioningService):
    def __init__(self, lms, context):
        super().__init__(_Request(request), lms.configuration, f"{lms.address}/{context}/Members")
        self._users, self._context = lms.members.get(context, []), context

    def get_context_by_id(self):
        return Context(self._context, "", "")

    def get_member_data_page(self, limit, page=1):
        listed = [
            {"user_id": each.id, "name": each.name, "roles": list(each.roles), "status": each.status}
            | {
                name: text
                for name, text in (("email", each.email), ("lis_person_sourcedid", each.code))
                if text
            }
            for each in self._users
        ]
        return {"content": listed[(page - 1) * limit : page * limit], "has_next": page * limit < len(listed)}


class _Grades(AssignmentsGradesService):
    find_lineitem = update_lineitem = delete_lineitem = get_results = None

    def __init__(self, lms, context):
        super().__init__(_Request(request), lms.configuration, f"{lms.address}/{context}/items")
        self._lms, self._context = lms, context

    def find_lineitems(self):
        own = [each for each in self._lms.line_items.values() if f"/{self._context}/" in each["id"]]
        return {"content": own, "has_next": False}

    def create_lineitem(self, creation_data):
        return self._lms.add_line_item(self._context, creation_data)

    def update_score(self, line_item_id, score):
        if line_item_id not in self._lms.line_items:
            raise LineItemNotFoundException
        assert {"userId", "activityProgress", "gradingProgress"} <= score.keys() and "." in score["timestamp"]
        history = self._lms.history.setdefault((line_item_id, score["userId"]), [])
        seconds = [
            int(datetime.fromisoformat(each["timestamp"]).timestamp()) for each in (*history[-1:], score)
        ]
        if history and seconds[0] >= seconds[1]:
            return UpdateScoreStatus.OLD_TIMESTAMP
        history.append(score)
        return UpdateScoreStatus.SUCCESS


class Lms:
    """`meddle` sees each request first, and may answer it or hold it up."""

    def __init__(self):
        self.app, self.address = self._app(), None
        self.reset()

    def reset(self):
        self.key_name, self.meddle, self.tool_keys = "lms", lambda request: None, lambda: None
        self.members, self.line_items, self.history, self.activities, self.requests = {}, {}, {}, [], []
        self._launches, self._item_ids, self.page_size = [], count(1), 2
        self.trust("http://localhost")

    def trust(self, address):
        """As an administrator does by hand."""
        self.tool = {
            "initiate_login_uri": f"{address}/lti/login",
            "redirect_uris": [f"{address}/lti/launch"],
            "jwks_uri": f"{address}/lti/jwks",
        }

    @property
    def configuration(self):
        return _Configuration(lms=self)

    @property
    def details(self):
        """What its administrator copies into Twistmark."""
        urls = {f"{name}_url": f"{self.address}/{name}" for name in ("login", "token", "keys")}
        return {"name": "Campus LMS", "issuer": self.address, "client_id": CLIENT, **urls}

    def add_line_item(self, context, item):
        id = str(next(self._item_ids))
        self.line_items[id] = item | {"id": f"{self.address}/{context}/items/{id}?type_id=7"}
        return self.line_items[id]

    def add_activity(self, item, context="course-1"):
        line_item = self.add_line_item(context, item["lineItem"])["id"]
        self.activities.append(Activity(context, item["custom"], line_item))
        return self.activities[-1]

    def scores(self, line_item="1"):
        """By user, what its gradebook shows."""
        shown = {user: history[-1] for (id, user), history in self.history.items() if id == line_item}
        return {
            user: (each["scoreGiven"], each["scoreMaximum"])
            for user, each in shown.items()
            if each["gradingProgress"] == "FullyGraded" and "scoreGiven" in each
        }

    def login_address(self, user, activity=None):
        self._launches.append((user, activity or Activity()))
        login = _Login(None, self.configuration)
        login.set_lti_message_hint(str(len(self._launches) - 1))
        return login.initiate_login(user.id)

    def answer(self, address):
        """The form that its authentication endpoint has a browser post."""
        with self.app.test_request_context(f"/login?{urlsplit(address).query}"):
            return self._answer()

    def _answer(self):
        asked = request.args
        assert asked["redirect_uri"] in self.tool["redirect_uris"]
        assert [asked[name] for name in ("scope", "response_type", "response_mode", "prompt")] == [
            "openid",
            "id_token",
            "form_post",
            "none",
        ]
        user, activity = self._launches[int(asked["lti_message_hint"])]
        assert asked["login_hint"] == user.id
        sent = _Request(request)
        sent.request["get_data"] = dict(asked)
        launch, here = _Launch(sent, self.configuration), f"{self.address}/{activity.context}"
        launch.set_user_data(user.id, list(user.roles), user.name, user.email)
        launch.set_extra_claims({f"{CLAIM}lis": {"person_sourcedid": user.code}})
        launch.set_launch_context_claim(activity.context, context_title=f"Mechanics {activity.context}")
        launch.set_custom_parameters_claim(activity.custom)
        launch.set_nrps(f"{here}/Members?limit={self.page_size}")
        launch.set_ags(f"{here}/items?type_id=7", activity.line_item)
        if activity.is_picking:
            launch.set_dl(f"{here}/picked", extra_data={"dialogue": 1})
        else:
            launch.set_resource_link_claim("link-1")
        return launch.lti_launch()

    def take_picked(self, message, context="course-1"):
        configuration = self.configuration
        claims = configuration.tool_validate_and_decode(message)
        assert (claims["iss"], claims["aud"], claims[f"{CLAIM}deployment_id"]) == (
            CLIENT,
            self.address,
            DEPLOYMENT,
        )
        assert claims["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == {"dialogue": 1}
        return [
            self.add_activity(each, context)
            for each in configuration.validate_deeplinking_resp({"JWT": message})
        ]

    def _app(self):
        app = Flask(__name__)

        @app.before_request
        def meddle():
            self.requests.append(request.full_path.rstrip("?"))
            return self.meddle(request)

        @app.get("/frame")
        def frame():
            return f'<h1>The LMS</h1><iframe src="{escape(request.args["src"])}" width="600" height="400"></iframe>'

        @app.get("/login")
        def login():
            form = self._answer()
            fields = "".join(
                f'<input type="hidden" name="{name}" value="{form[name]}">' for name in ("id_token", "state")
            )
            script = "<script>document.forms[0].submit()</script>"
            return f'<form method="post" action="{form["launch_url"]}">{fields}</form>{script}'

        app.add_url_rule("/keys", "keys", lambda: self.configuration.get_jwks())
        app.add_url_rule(
            "/token", "token", lambda: self.configuration.get_access_token(request.form), methods=["POST"]
        )

        @app.get("/configuration")
        def configuration():
            assert request.authorization.token == REGISTRATION_TOKEN
            paths = {
                "authorization_endpoint": "login",
                "token_endpoint": "token",
                "jwks_uri": "keys",
                "registration_endpoint": "register",
            }
            messages = [{"type": "LtiDeepLinkingRequest", "placements": ["ContentArea"]}]
            return {name: f"{self.address}/{path}" for name, path in paths.items()} | {
                "issuer": self.address,
                "https://purl.imsglobal.org/spec/lti-platform-configuration": {
                    "messages_supported": messages
                },
            }

        @app.post("/register")
        def register():
            assert request.authorization.token == REGISTRATION_TOKEN
            self.tool = request.json
            return self.tool | {"client_id": CLIENT, TOOL: self.tool[TOOL] | {"deployment_id": DEPLOYMENT}}

        @app.post("/<context>/picked")
        def picked(context):
            return f"Added: {len(self.take_picked(request.form['JWT'], context))}"

        @app.get("/<context>/Members")
        def members(context):
            service = _Members(self, context)
            reply = service.handle_resp(service.handle_get_members)
            following = reply.result and reply.result.pop("next", None)
            return (
                reply.result or "",
                reply.code,
                {"Link": generate_next_link(following)} if following else {},
            )

        @app.route("/<context>/items", methods=["GET", "POST"])
        def items(context):
            service = _Grades(self, context)
            if request.method == "POST":
                reply = service.handle_resp(service.handle_create_lineitem)
                return reply.result, reply.code
            return service.handle_resp(service.handle_get_lineitems).result["content"]

        @app.post("/<context>/items/<id>/scores")
        def scores(context, id):
            assert (
                request.args["type_id"] == "7" and request.mimetype == "application/vnd.ims.lis.v1.score+json"
            )
            service = _Grades(self, context)
            reply = service.handle_resp(service.handle_update_score, line_item_id=id)
            return reply.message, reply.code, {"Content-Type": "text/plain"}

        return app

    def framing(self, address):
        return f"{self.address}/frame?{urlencode({'src': address})}"

    def registration_address(self, link):
        asked = {
            "openid_configuration": f"{self.address}/configuration",
            "registration_token": REGISTRATION_TOKEN,
        }
        return f"{link}?{urlencode(asked)}"

    def begin(self, visitor, user, activity=None):
        """Up to the form that the browser is to post."""
        fields = dict(parse_qsl(urlsplit(self.login_address(user, activity)).query))
        form = self.answer(visitor.post("/lti/login", fields, follow_redirects=False).headers["Location"])
        return {name: form[name] for name in ("id_token", "state")}

    def launch(self, visitor, user, activity=None):
        return visitor.post("/lti/launch", self.begin(visitor, user, activity))


@contextmanager
def running_lms(host="127.0.0.1"):
    lms = Lms()
    with serving(lms.app) as address:
        lms.address = address.replace("127.0.0.1", host)
        yield lms
