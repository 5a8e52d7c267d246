-- Rates as decimals. Zero yields compound continuously; swap and deposit rates are as quoted.
with rates as (
    select
        path,
        curve,
        date,
        try_cast(regexp_extract(tenor, '^(\d+)\s*[MmYy]$', 1) as integer)
        * if(tenor ilike '%y', 12, 1) as tenor_months,
        if(curve = 'zero', rate / 100, rate) as rate,
        tenor
    from {{ ref('raw_rate_curves') }}
    where rejection is null and rate > -99
),

checked as (
    select
        path,
        curve,
        date,
        coalesce(
            tenor_months, error(path || ' has the tenor ' || tenor || '. Give tenors in months or years: 3M, 5Y.')
        ) as tenor_months,
        case
            when abs(rate) > 0.25
                then error(format(
                    '{}: the {}-month {} rate of {} comes to {:g}% a year. {}',
                    path, tenor_months, curve, date, 100 * rate,
                    'Give swap rates as decimals, and zero yields in percent.'
                ))
            -- No dollar yield of seven years or more has been this low.
            when
                curve = 'zero' and not {{ declared_or('path', 'units', "contains(lower(path), 'percent')") }}
                and max(if(tenor_months >= 84 or {{ had_high_rates('date') }}, abs(rate), null)) over (
                    partition by path, curve
                ) between 1e-9 and 0.002
                then error(concat(
                    path, ': its zero yields seem to be decimals. Save them in percent, or if they are, ',
                    'put `percent` in the file''s name.'
                ))
            else rate
        end as rate
    from rates
)

{{ one_row_per('checked', ['curve', 'date', 'tenor_months'], ['rate']) }}
