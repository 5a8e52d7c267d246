{{ config(materialized='cached_view', event_time='date') }}

-- Codes become nulls, midpoints lose their sign, and thousands become dollars. A monthly row is dated by its month.
-- A filter on `month` skips the stored rows outside it, and one on `date` does not.
select
    path,
    format = 'ciz' as is_ciz,
    frequency = 'daily' as is_daily,
    permno,
    date_trunc('month', raw.date)::date as month,
    if(frequency = 'daily', raw.date, month) as date,
    if(ret >= -1, ret, null) as total_return,
    nullif(abs(prc), 0) as price,
    1000 * coalesce(if(cap > 0, cap, null), if(shrout > 0, price * shrout, null)) as market_cap,
    coalesce(cap > 0, false) as states_cap,
    {{ crsp_description() }},
    -- Null, not false, so that a repeat of the row in a file without names does not disagree.
    if(joined = 'names', true, null) as has_joined_names,
    -- Without the flag, a daily delisting row shows only in its trading status.
    coalesce(delflg, if(tradingstatusflg = 'D' and frequency = 'daily', 'Y', null)) as delisting_flag,
    {{ is_simulated('path') }} as is_simulated
from {{ ref('raw_crsp_prices') }} as raw
where rejection is null
