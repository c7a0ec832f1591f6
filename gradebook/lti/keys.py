"""The key that the service signs with. It is among the database's secrets, so backups have it."""

import hashlib
import json
from datetime import timedelta
from functools import lru_cache
from typing import Any

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm
from sqlalchemy import select

from gradebook.access import require_admin
from gradebook.database import Database
from gradebook.tables import Secret, now

ALGORITHM = "RS256"
_PRESENT, _FORMER = "lti_key", "lti_former_key"
_SIGNED_FOR = timedelta(minutes=5)
_FORMER_IS_PUBLISHED_FOR = timedelta(hours=1)


def _new_pem() -> str:
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    return key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    ).decode()


@lru_cache(maxsize=2)  # loading checks the key, which is slow
def _loaded(pem: str) -> rsa.RSAPrivateKey:
    key = serialization.load_pem_private_key(pem.encode(), None)
    assert isinstance(key, rsa.RSAPrivateKey)
    return key


def _stored(database: Database, name: str) -> str | None:
    return next(iter(database.scalars(select(Secret.value).filter_by(name=name))), None)


def own_pem(database: Database) -> str:
    """Made on first use."""
    return _stored(database, _PRESENT) or database.secret(_PRESENT, _new_pem)


def _public_jwk(pem: str) -> dict[str, Any]:
    jwk = RSAAlgorithm.to_jwk(_loaded(pem).public_key(), as_dict=True)
    id = hashlib.sha256(jwk["n"].encode()).hexdigest()[:16]
    return {"kty": "RSA", "use": "sig", "alg": ALGORITHM, "kid": id, "n": jwk["n"], "e": jwk["e"]}


def key_id(database: Database) -> str:
    return str(_public_jwk(own_pem(database))["kid"])


def published_keys(database: Database) -> list[dict[str, Any]]:
    former = json.loads(_stored(database, _FORMER) or "null")
    is_published = former and now().timestamp() < former["until"]
    return [_public_jwk(own_pem(database)), *([former["jwk"]] if is_published else [])]


def public_pem(database: Database) -> str:
    """For an LMS that cannot reach this service to fetch the key."""
    key = _loaded(own_pem(database)).public_key()
    return key.public_bytes(
        serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo
    ).decode()


def rotate_key(database: Database, account_id: int) -> None:
    pem, former = _new_pem(), _public_jwk(own_pem(database))
    with database.writing() as session:
        require_admin(session, account_id)
        until = (now() + _FORMER_IS_PUBLISHED_FOR).timestamp()
        session.merge(Secret(name=_FORMER, value=json.dumps({"jwk": former, "until": until})))
        session.merge(Secret(name=_PRESENT, value=pem))


def signed(database: Database, claims: dict[str, Any]) -> str:
    pem = own_pem(database)
    # Dated a little back, for an LMS whose clock is behind.
    times = {"iat": now() - timedelta(seconds=30), "exp": now() + _SIGNED_FOR}
    return jwt.encode(claims | times, _loaded(pem), ALGORITHM, {"kid": _public_jwk(pem)["kid"]})
