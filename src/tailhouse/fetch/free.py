"""Bring the free files up to date."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder, file_hash
from tailhouse.fetch.observations import Extent, Observations
from tailhouse.fetch.sources import Download, newest_edition
from tailhouse.fetch.transfer import Downloader

# A publisher may drop a few series between vintages, but not a tenth of its values.
LEAST_SHARE_KEPT = 0.9


class Intake(NamedTuple):
    """What decides whether a download may enter the data folder."""

    folder: DataFolder
    observations: Observations
    replace: bool

    def take(self, draft: Path, path: str, next_notes: dict[str, Any]) -> tuple[str, str]:
        """Put a download at `path` unless that would lose or contradict something. Give the outcome and a detail."""
        folder, observations, replace = self
        notes = folder.notes(path)
        if file_hash(draft) == notes.get("sha256"):
            return folder.place(draft, path, next_notes), ""

        extent = observations.read_download(draft, path)
        displaced = observations.contradicted_files(path)
        if displaced and not replace:
            return "skipped", f"it disagrees with your {', '.join(displaced)}. To take the download, add --replace."
        if loss := _loss(extent, observations.read_earlier(path)):
            if not replace:
                return "failed" if notes else "skipped", f"{loss}. To take it all the same, add --replace."
            displaced.append(path)
        for other in displaced:
            folder.set_aside(other)
        return folder.place(draft, path, next_notes), f"to {extent.last_date}"


def fetch_files(wanted: Sequence[Download], intake: Intake, downloader: Downloader) -> None:
    """Fetch each file in turn, whatever becomes of the others."""
    for download in wanted:
        try:
            current = _from_page(download, intake.folder, downloader)
            outcome, detail = _fetch(current, intake, downloader)
            if current.page:
                detail = f"{detail} (it may be stale: the publisher's page named no edition)".strip()
        except (UserError, OSError) as error:
            outcome, detail = "failed", about_the_reply(error, download.path)
        intake.folder.report(outcome, download.path, detail)


def _from_page(download: Download, folder: DataFolder, downloader: Downloader) -> Download:
    """The edition that the publisher's page links to, or failing that the download as it was."""
    if download.page:
        with suppress(UserError), folder.draft(download.path) as draft:
            downloader.download(download.page, draft, {}, download.path)
            if address := newest_edition(download.page, draft.read_text(encoding="utf-8", errors="replace")):
                return Download(download.path, address)
    return download


def _fetch(download: Download, intake: Intake, downloader: Downloader) -> tuple[str, str]:
    path, notes = download.path, intake.folder.notes(download.path)
    # The address itself may hold a password.
    address_hash = hashlib.sha256(download.address.encode()).hexdigest()
    conditions = notes["conditions"] if notes.get("address_hash") == address_hash else {}
    with intake.folder.draft(path) as draft:
        next_conditions = downloader.download(download.address, draft, conditions, path)
        if next_conditions is None:
            return "unchanged", ""
        return intake.take(draft, path, {"address_hash": address_hash, "conditions": next_conditions})


def _loss(download: Extent, earlier: Extent | None) -> str | None:
    """What would be lost with the earlier file, as when a reply is stale or was cut between two lines."""
    if earlier and download.last_date < earlier.last_date:
        return f"the reply ends on {download.last_date}, and the file that it would replace on {earlier.last_date}"
    if earlier and download.value_count < LEAST_SHARE_KEPT * earlier.value_count:
        return f"the reply has {download.value_count:,} values, and the file it would replace {earlier.value_count:,}"
    return None


def about_the_reply(error: Exception, path: str) -> str:
    """The readers speak of a file in the folder, and their remedy is for one."""
    _, is_unreadable, cause = str(error).partition(f"Cannot read {path}: ")
    if not is_unreadable:
        return str(error)
    return f"the reply is of no use: {cause.partition('. ')[0]}. Try again later, or check the address."
