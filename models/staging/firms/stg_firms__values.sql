-- A market value is known on its day. A balance sheet is known when it was filed, or else after the usual delay.
with firm_values as (
    select
        path,
        {{ asset_id('ticker') }} as asset_id,
        item,
        date,
        case
            when item = 'market_cap' then date
            when filed < date
                then error(concat(
                    path, ' says that ', ticker, '''s balance sheet of ', date, ' was filed before that, on ', filed,
                    '. Give the end of the period as date, and the day of publication as filed.'
                ))
            else coalesce(filed, date + {{ setting('balance_sheet_lag_days') }})
        end as known_on,
        value
    from {{ ref('raw_firms') }}
    where rejection is null and value is not null
)

{{ one_row_per('firm_values', ['asset_id', 'item', 'date', 'known_on'], ['value']) }}
