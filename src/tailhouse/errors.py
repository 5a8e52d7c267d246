"""The error for mistakes that a user can put right."""


class UserError(Exception):
    """Bad input or a bad setting. The message gives the place, the cause and the remedy."""
