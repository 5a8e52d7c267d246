{{ config(materialized='cached_view', event_time='date') }}

-- A monthly row is dated by its month. CRSP's missing-return codes survive in many panels made from it.
-- A filter on `month` skips the stored rows outside it, and one on `date` does not.
select
    path,
    frequency = 'daily' as is_daily,
    upper(ticker) as stock_id,
    date_trunc('month', raw.date)::date as month,
    if(frequency = 'daily', raw.date, month) as date,
    case
        when ret >= -1 then ret
        when ret not in (-44, -55, -66, -77, -88, -99, -99.99, -999)
            then error(concat(
                path, ' gives ', ticker, ' a return of ', ret, ' on ', raw.date,
                ', which is below -100%. Save returns as decimals, not in percent.'
            ))
    end as stated_return,
    if(raw.close > 0, raw.close, null) as close,
    if(coalesce(raw.price, raw.close) > 0, coalesce(raw.price, raw.close), null) as price,
    if(raw.market_cap > 0, raw.market_cap, null) as market_cap,
    case
        when upper(exchange) in ('NYSE', 'N', 'XNYS', '1') then 1
        when upper(exchange) in ('AMEX', 'NYSE AMERICAN', 'NYSE MKT', 'A', 'XASE', '2') then 2
        when upper(exchange) in ('NASDAQ', 'Q', 'XNAS', '3') then 3
    end::tinyint as exchange_code,
    {{ sic_code('raw.sic') }} as sic,
    {{ is_simulated('path') }} as is_simulated
from {{ ref('raw_stock_panel') }} as raw
where rejection is null
