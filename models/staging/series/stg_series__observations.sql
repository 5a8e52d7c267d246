-- Values keep their publisher's unit: FRED's rates are in percent.
with observations as (
    select
        path,
        {{ series_id('series_id') }} as series_id,
        date,
        value
    from {{ ref('raw_series') }}
    where rejection is null
)

{{ one_row_per('observations', ['series_id', 'date'], ['value']) }}
