from django.utils.translation import gettext as _

from ..models import Role, User
from ..vocabulary.refusal import Forbidden


def require(user: User, role: Role) -> None:
    """Anything that is not an active user with the role is refused, no user at all included."""
    if not (isinstance(user, User) and user.has_role(role)):
        raise Forbidden(_("This needs the role of %(role)s.") % {"role": role.label.lower()})
