"""`tailhouse fetch`: bring the free files up to date."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress

from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder, file_hash, open_data_folder
from tailhouse.fetch.observations import Extent, Observations
from tailhouse.fetch.sources import Download, newest_edition
from tailhouse.fetch.transfer import Downloader

# A publisher may drop a few series between vintages, but not a tenth of its values.
LEAST_SHARE_KEPT = 0.9


def fetch_files(wanted: Sequence[Download], replace: bool, timeout: float, retries: int) -> None:
    """Fetch each file in turn, whatever becomes of the others."""
    with open_data_folder() as folder, Downloader(timeout, retries) as downloader:
        observations = Observations(folder)
        for download in wanted:
            try:
                current = _from_page(download, folder, downloader)
                outcome, detail = _fetch(current, folder, downloader, observations, replace)
                if current.page:
                    detail = f"{detail} (it may be stale: the publisher's page named no edition)".strip()
            except (UserError, OSError) as error:
                outcome, detail = "failed", _about_the_reply(error, download.path)
            folder.report(outcome, download.path, detail)
        folder.conclude()


def _from_page(download: Download, folder: DataFolder, downloader: Downloader) -> Download:
    """The edition that the publisher's page links to, or failing that the download as it was."""
    if download.page:
        with suppress(UserError), folder.draft(download.path) as draft:
            downloader.download(download.page, draft, {}, download.path)
            if address := newest_edition(download.page, draft.read_text(encoding="utf-8", errors="replace")):
                return Download(download.path, address)
    return download


def _fetch(
    download: Download, folder: DataFolder, downloader: Downloader, observations: Observations, replace: bool
) -> tuple[str, str]:
    path, notes = download.path, folder.notes(download.path)
    # The address itself may hold a password.
    address_hash = hashlib.sha256(download.address.encode()).hexdigest()
    conditions = notes["conditions"] if notes.get("address_hash") == address_hash else {}
    with folder.draft(path) as draft:
        next_conditions = downloader.download(download.address, draft, conditions, path)
        if next_conditions is None:
            return "unchanged", ""
        next_notes = {"address_hash": address_hash, "conditions": next_conditions}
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


def _loss(download: Extent, earlier: Extent | None) -> str | None:
    """What would be lost with the earlier file, as when a reply is stale or was cut between two lines."""
    if earlier and download.last_date < earlier.last_date:
        return f"the reply ends on {download.last_date}, and the file that it would replace on {earlier.last_date}"
    if earlier and download.value_count < LEAST_SHARE_KEPT * earlier.value_count:
        return f"the reply has {download.value_count:,} values, and the file it would replace {earlier.value_count:,}"
    return None


def _about_the_reply(error: Exception, path: str) -> str:
    """The readers speak of a file in the folder, and their remedy is for one."""
    _, is_unreadable, cause = str(error).partition(f"Cannot read {path}: ")
    if not is_unreadable:
        return str(error)
    return f"the reply is of no use: {cause.partition('. ')[0]}. Try again later, or check the address."
