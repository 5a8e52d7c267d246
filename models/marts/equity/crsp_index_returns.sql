-- A web export repeats the index returns on every stock's row. CRSP revised them for CIZ, which then stands.
with stated as (
    select
        *,
        true as is_table
    from {{ ref('raw_crsp_indexes') }}
    union all by name
    select distinct
        path,
        frequency,
        date,
        vwretd,
        ewretd,
        sprtrn,
        rejection,
        format,
        false as is_table
    from {{ ref('raw_crsp_prices') }}
    where coalesce(vwretd, ewretd, sprtrn) is not null
),

returns as (
    select
        path,
        2 * (format = 'ciz')::integer + is_table::integer as precedence,
        if(stated.frequency = 'daily', 'daily', 'monthly') as frequency,
        if(stated.frequency = 'daily', stated.date, date_trunc('month', stated.date)::date) as date,
        if(vwretd >= -1, vwretd, null) as value_weighted,
        if(ewretd >= -1, ewretd, null) as equal_weighted,
        if(sprtrn >= -1, sprtrn, null) as sp500
    from stated
    where rejection is null
),

agreed as (
    {{ one_row_per('returns', ['frequency', 'date', 'precedence'], ['value_weighted', 'equal_weighted', 'sp500']) }}
)

select
    frequency,
    date,
    arg_max(value_weighted, precedence) as value_weighted,
    arg_max(equal_weighted, precedence) as equal_weighted,
    arg_max(sp500, precedence) as sp500,
    bool_or(is_simulated) as is_simulated
from agreed
group by frequency, date
order by all
