"""The WRDS tables that feed the warehouse, and the columns that are taken from each."""

from typing import NamedTuple


class Table(NamedTuple):
    """A table on WRDS; `{year}` in its name marks one for each year. Of `columns`, those that it has are pulled."""

    name: str
    columns: str
    date: str | None = None
    is_yearly: bool = False
    """Whether it is pulled a year at a time."""
    condition: str = "true"
    is_optional: bool = False
    """Whether the measures can do without it."""

    @property
    def is_per_underlying(self) -> bool:
        return "secid" in self.columns.split()


class Dataset(NamedTuple):
    """What one subscription gives, and its folder."""

    product: str
    folder: str
    tables: tuple[Table, ...]


CIZ_FLAGS = (
    "sharetype securitytype securitysubtype usincflg issuertype primaryexch conditionaltype tradingstatusflg siccd"
)
INDEX_RETURNS = "vwretd ewretd sprtrn"
SECURITIES = Table("optionm.securd", "secid ticker index_flag")

DATASETS = {
    "crsp": Dataset(
        "CRSP's stock files",
        "stocks",
        (
            Table("crsp.stksecurityinfohist", f"permno secinfostartdt secinfoenddt ticker {CIZ_FLAGS}"),
            Table("crsp.stkdelists", "permno delistingdt delret delactiontype delreasontype"),
            Table("crsp.wrds_dailyindexret_query", f"dlycaldt {INDEX_RETURNS}", "dlycaldt", is_optional=True),
            Table(
                "crsp.msf_v2", f"permno mthcaldt mthret mthprc mthcap mthdelflg {CIZ_FLAGS}", "mthcaldt", is_yearly=True
            ),
            Table(
                "crsp.dsf_v2", f"permno dlycaldt dlyret dlyprc dlycap dlydelflg {CIZ_FLAGS}", "dlycaldt", is_yearly=True
            ),
        ),
    ),
    "crsp-legacy": Dataset(
        "CRSP's legacy stock files",
        "stocks",
        (
            Table("crsp.msenames", "permno namedt nameendt ticker shrcd exchcd siccd"),
            Table("crsp.msedelist", "permno dlstdt dlstcd dlret"),
            Table("crsp.dsedelist", "permno dlstdt dlstcd dlret"),
            Table("crsp.dsi", f"date {INDEX_RETURNS}", "date", is_optional=True),
            Table("crsp.msf", "permno date ret prc altprc shrout", "date", is_yearly=True),
            Table("crsp.dsf", "permno date ret prc shrout", "date", is_yearly=True),
        ),
    ),
    "fama-bliss": Dataset(
        "CRSP's Treasury files", "rates", (Table("crsp.tfz_mth_fb", "kytreasnox mcaldt tmnomprc", "mcaldt"),)
    ),
    "optionmetrics": Dataset(
        "OptionMetrics' IvyDB US",
        "options",
        (
            SECURITIES,
            Table("optionm.zerocd", "date days rate", "date"),
            Table("optionm.secprd", "secid date close return", "date"),
            Table("optionm.idxdvd", "secid date expiration rate", "date", is_optional=True),
            Table(
                "optionm.opprcd{year}",
                "secid date optionid symbol exdate cp_flag strike_price best_bid best_offer am_settlement ss_flag "
                "forward_price",
                "date",
                is_yearly=True,
            ),
            Table(
                "optionm.fwdprd{year}",
                "secid date expiration amsettlement forwardprice",
                "date",
                is_yearly=True,
                is_optional=True,
            ),
            Table(
                "optionm.vsurfd{year}",
                "secid date days delta cp_flag impl_volatility",
                "date",
                is_yearly=True,
                condition="days = 30",
                is_optional=True,
            ),
        ),
    ),
    "markit": Dataset(
        "Markit's CDS",
        "cds",
        (
            Table(
                "markit.cds{year}",
                "date ticker shortname redcode sector country avrating impliedrating tier currency docclause "
                "primarycurve primarycoupon runningcoupon tenor parspread convspreard cdsrealrecovery "
                "cdsassumedrecovery compositedepth5y",
                "date",
                is_yearly=True,
                condition="tier = 'SNRFOR' and currency = 'USD' and country in ('United States', 'Canada') "
                "and tenor in ('3Y', '5Y', '7Y', '10Y')",
            ),
        ),
    ),
}
DEFAULT_DATASETS = ("crsp", "fama-bliss", "optionmetrics", "markit")
