{#
    The one rule that turns a ticker or a file's name into an asset id: upper case, without a vendor's marks, and with
    one name for each index. Python uses these macros too, through tailhouse.readers.asset_ids.
#}
{% macro asset_id(symbol) -%}
    {#- Stooq's, Refinitiv's, and the words that Yahoo, Investing.com and people add. -#}
    {%- set marks = [
        '(?:_us)?_d$',
        '(?i:^([A-Z0-9]+)[.](?:O|OQ|N|K|P)$)',
        '(?i:^[$^._]|[.]US$)',
        '(?i:[-_ ](?:DAILY|HISTORY|(?:HISTORICAL[-_ ]?)?(?:PRICES?|DATA)|(?:ETF )?STOCK PRICE HISTORY)$)',
    ] -%}
    regexp_replace(
        regexp_replace(
            {{ without_marks(symbol, marks) }},
            '^(GSPC|INX|SPX INDEX|S&PCOMP|S&?P[-_ ]?500([-_ ](INDEX|COMPOSITE))?)$', 'SPX'
        ),
        '^(VIXCLS|VIX INDEX|CBOE VOLATILITY INDEX)$', 'VIX'
    )
{%- endmacro %}


{# A series keeps its publisher's code, such as VIXCLS, and loses only the marks of a vendor that passed it on. #}
{% macro series_id(name) -%}
    {{ without_marks(name, []) }}
{%- endmacro %}


{#
    The name in upper case, with single spaces, and without Quandl's prefix, Bloomberg's market sector and some further
    marks. Whatever a pattern captures is kept. `Index` must be spelled as Bloomberg does, after a code in capitals, so
    that `Bond Index` stays whole.
#}
{% macro without_marks(name, further) -%}
    {%- set marks = [
        '^(?:FRED|WIKI|EOD|YAHOO|CBOE)[-/](?:INDEX_)?| - (?:Value|Close|Adj[.] Close)$',
        '^([A-Z0-9]+)[ _]Index$',
        '(?i:^([^ ]+)[ _](?:U[ANPQRSW][ _]Equity|Curncy|Comdty)$|^([^ ]+ [A-Z]{2}) Equity$)',
    ] + further -%}
    upper(case
        when regexp_full_match({{ name }}, '[A-Za-z0-9]*') then {{ name }}
        else regexp_replace(
            trim(regexp_replace({{ name }}, '[\s\p{Z}]+', ' ', 'g')),
            '{{ marks | join("|") }}', '\1\2\3{{ "\\4" if further }}', 'g'
        )
    end)
{%- endmacro %}
