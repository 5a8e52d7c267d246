{{ config(materialized='cached_view', event_time='date') }}

-- Spreads keep their file's unit, which int_cds_spread_units works out.
select
    path,
    date,
    upper(ticker) as entity_id,
    upper(red_code) as red_code,
    upper(tier) as tier,
    upper(currency) as currency,
    upper(clause) as clause,
    coupon,
    upper(primary_coupon) in ('Y', 'YES', 'T', 'TRUE', '1') as is_primary,
    case
        when regexp_full_match(tenor, '\d+ ?[Yy]?') then rtrim(tenor, 'Yy ')::double
        when regexp_full_match(tenor, '\d+ ?[Mm]') then rtrim(tenor, 'Mm ')::double / 12
        when tenor ilike 'spot' then 0
        else error(path || ' has the tenor ' || tenor || '. Give tenors in months or years: 6M, 5Y.')
    end as tenor_years,
    spread,
    unit_hint,
    round(if(recovery > 1, recovery / 100, recovery), 12) as recovery
from {{ ref('raw_cds_quotes') }}
where rejection is null and spread is not null
