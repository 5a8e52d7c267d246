-- Which formats come with a names file. Kept apart, so that a newer names file does not rebuild the whole panel.
select
    bool_or(is_ciz) as has_ciz_names,
    bool_or(not is_ciz) as has_legacy_names
from {{ ref('stg_crsp__names') }}
