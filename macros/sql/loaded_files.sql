{# The record of the files that the raw tables hold. A model that reads it must wait for all of them. #}
{% macro loaded_files() -%}
    {%- for table in [
        'cds_members', 'cds_quotes', 'crsp_delistings', 'crsp_indexes', 'crsp_names', 'crsp_prices', 'french', 'macro',
        'option_quotes', 'option_securities', 'option_values', 'prices', 'rate_curves', 'series', 'stock_panel',
        'user_measures', 'holdings',
        'firms',
        'asset_returns', 'stock_facts',
    ] -%}
        {%- do ref('raw_' ~ table) -%}
    {%- endfor -%}
    meta.loaded_files
{%- endmacro %}
