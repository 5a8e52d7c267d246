-- Rates and yields become decimals. Of a surface, only the 30-day at-the-money points are used.
with securities as (
    select * from {{ ref('int_option_securities') }}
),

wanted as (
    select
        given.path,
        given.quantity,
        coalesce(securities.underlying, {{ option_underlying('ticker') }}) as underlying,
        given.date,
        given.expiry,
        case given.am_settlement when 1 then 'AM' when 0 then 'PM' end as settlement,
        given.days,
        coalesce(upper(left(given.option_type, 1)), if(given.delta < 0, 'P', 'C')) as option_type,
        case
            when given.quantity in ('zero_rate', 'bill_rate', 'dividend_yield') then given.value / 100
            -- On a day without a trade, OptionMetrics gives the middle of the bid and ask, with a minus sign.
            when given.quantity = 'close' then abs(given.value)
            else given.value
        end as value
    from {{ ref('raw_option_values') }} as given
    left join securities using (secid)
    where
        given.rejection is null
        and case given.quantity
            when 'surface' then given.value > 0 and given.days = 30 and abs(given.delta) in (50, 0.5)
            when 'standardized' then given.value > 0 and given.days = 30
            when 'close' then given.value not in (0, -99.99)
            when 'forward' then given.value > 0
            when 'return' then given.value > -1
            else given.value > -99
        end
),

units as (
    select
        path,
        quantity,
        case
            when quantity in ('surface', 'standardized') and median(value) > 3
                then 'gives implied volatilities in percent. Save them as decimals.'
            when quantity = 'return' and count(*) > 20 and median(abs(value)) > 0.15
                then 'gives returns in percent. Save them as decimals.'
            when quantity like '%rate' and median(value) > 0.25
                then 'is read as interest rates, but they are above 25%. Give rates in percent, or remove the file.'
            when quantity like '%rate' and max(value) filter ({{ had_high_rates('date') }}) between 1e-9 and 0.002
                then 'gives interest rates as decimals. Save them in percent.'
        end as fault
    from wanted
    group by path, quantity
),

checked as (
    select wanted.* replace (if(units.fault is null, wanted.value, error(path || ' ' || units.fault)) as value)
    from wanted
    inner join units using (path, quantity)
)

{{ one_row_per(
    'checked', ['quantity', 'underlying', 'date', 'expiry', 'settlement', 'days', 'option_type'], ['value']
) }}
