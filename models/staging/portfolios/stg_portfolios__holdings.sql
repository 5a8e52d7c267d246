{{ config(materialized='cached_view') }}

-- Leaving out a holding would change the portfolio's risk, so a row that cannot be read stops the build.
select
    path,
    upper(portfolio) as portfolio_id,
    date,
    -- Fidelity marks the fund that holds an account's cash with two stars.
    if(
        regexp_full_match(upper(symbol), '[$]?CASH([-_ :]?[A-Z]{3})?|[A-Z]{3}[-_ ]CASH|.*[*][*]'),
        'CASH', {{ asset_id('symbol') }}
    ) as asset_id,
    if(unit = 'percent', 'weight', unit) as unit,
    unit = 'weight' as may_be_percent,
    if(lower(side) in ('short', 's', 'sell'), -abs(amount), amount) / if(unit = 'percent', 100, 1) as amount
from {{ ref('raw_holdings') }}
where
    case
        when rejection is null then true
        when rejection = 'date is in the future' then false
        else error(concat(
            path, ' has a holding that cannot be read: ', rejection, ', in "', rejected_text,
            '". Correct that row, or remove it.'
        ))
    end
