"""A few made-up rows in every layout: its name, a path and the file, with ` / ` between lines."""

_TABLE = """
french  french/F-F_Factors_daily.csv
    Made with prose, and commas /  / ,Mkt-RF,RF / 20200102,0.86,0.006 / 20200113,-1.25,0.006 / 20200114,-99.99,0.007
yfinance  prices/z.csv
    Price,Close,Volume / Ticker,ZZ,ZZ / Date,, / 2020-01-02,1234.5,1500 / 2020-01-13,10.25,20 / 2020-01-14,9.125,30
prices  prices/z.csv
    Date,Ticker,Close,Volume / 2020-01-02,Zé,1234.5,1500 / 2020-01-13,Zé,10.25,20 / 2020-01-14,YY,9.125,30
terminal_prices  prices/z.csv
    Start Date,2020-01-02 / ,ZZ US Equity,YY Index / Dates,PX_LAST,PX_LAST / 2020-01-02,1234.5,#N/A N/A /
    2020-01-13,10.25,1.5 / 2020-01-14,9.125,3
prices_by_field  prices/z.csv
    Date,ZZ.Open,ZZ.Close,ZZ.Adjusted / 2020-01-02,1,2,1234.5 / 2020-01-13,1,2,10.25 / 2020-01-14,1,2,9.125
terminal_series  macro/z.csv
    ,LUACTRUU Index / Dates,PX_LAST / 2020-01-02,1234.5 / 2020-01-13,10.25 / 2020-01-14,9.125
treasury_rates  rates/treasury.csv
    Date,1 Mo,3 Mo,10 Yr / 2020-01-02,1.53,1.54,1.88 / 2020-01-13,,1.57,1.85 / 2020-01-14,1.5,1.125,1.82
fed_download  rates/h15.csv
    Multiplier:,1,1 / Time Period,RIFLGFCM03_N.B,RIFSPFF_N.B / 2020-01-02,1.54,1.55 / 2020-01-13,ND,ND /
    2020-01-14,1.125,1.5
cds_by_name  cds/spreads_5y.csv
    Date,ZZ,YY 10Y / 2020-01-02,87.5,1234.5 / 2020-01-13,0,1300.125 / 2020-01-14,90.25,
cboe_json  options/chain.csv
    last_trade_time: 2020-01-13T16:15:04 / option,bid,ask / SPX200221C02000000,1250.5,1260.125 /
    SPXW200221P03000000,9.25,9.5
prices_wide  prices/z.csv
    Date,ZZ,YY / 2020-01-02,1234.5,1.5 / 2020-01-13,10.25, / 2020-01-14,9.125,3
returns  returns/funds.csv
    date,ticker,return / 2020-01-02,ZZ,0.0125 / 2020-01-13,ZZ,-0.025 / 2020-01-14,YY,0.005
returns_wide  returns/funds.csv
    date,ZZ,YY / 2020-01-02,0.0125,0.005 / 2020-01-13,-0.025, / 2020-01-14,0.00125,0.01
firms  firms/banks.csv
    ticker,date,market_cap,liabilities / ZZ,2020-01-02,1234.5,9000 / ZZ,2020-01-13,10.25, / YY,2020-01-14,9.125,30
firms_wide  firms/market_cap.csv
    date,ZZ,YY / 2020-01-02,1234.5,1.5 / 2020-01-13,10.25, / 2020-01-14,9.125,3
stock_facts  stocks/sectors.csv
    ticker,sic,sector,start_date / ZZ,6020,Finance,2020-01-02 / YY,,Energy,2020-01-13 / XX,2834,,2020-01-14
fred  macro/DGS10.csv
    observation_date,DGS10 / 2020-01-02,1.88 / 2020-01-13,. / 2020-01-14,-0.125 / 2020-01-15,1234.5
fred_releases  macro/STLFSI.csv
    obs_start_dt,release_dt,value / 2020-01-03,2020-01-09,-0.25 / 2020-01-10,2020-01-16,1.125 / 2020-01-17,2020-01-23,2
cboe_index  macro/VIX_History.csv
    DATE,OPEN,CLOSE / 2020-01-02,13.5,12.25 / 2020-01-13,12.5,12.125 / 2020-01-14,12.75,13
fred_md  macro/current.csv
    sasdate,RPI,S&P 500 / Transform:,5,5 / 2020-01-01,17234.5,3278.25 / 2020-02-01,17300.125, / 2020-03-01,-1,2652.5
goyal_welch  macro/gw.csv
    yyyymm,Index,D12,tbl / 202001,3225.5,58.75,0.0152 / 202002,2954.25,59.125,NaN / 202003,2584.5,59.5,-0.0029
bloom  macro/bloom.csv
    YEAR,MONTH,EMPM,VOLATBL / 1962,7,15000,19.5 / 1962,8,15100,15.125 / 1962,10,15200,25.25
epu  macro/epu.csv
    Year,Month,News_Based_Policy_Uncert_Index / 2020,10,350.25 / 2020,2,210.125 / 2020,1,160.5
ads  macro/ads.csv
    Date,ADS_Index / 2020-01-02,-0.25 / 2020-01-13,0.125 / 2020-01-14,1.5
uncertainty  macro/MacroUncertainty.csv
    Date,h=1,h=3 / 2020-01-01,0.75,0.875 / 2020-02-01,0.8,0.9 / 2020-03-01,1.25,1.125
pastor_stambaugh  macro/liq_data.csv
    % Month,Agg Liq.,Innov Liq,Traded Liq / 202001,-0.015,0.0045,-99 / 202002,0.25,-0.125,0.01 / 202003,0.5,0.01,0.02
zero_yields  rates/gsw.csv
    Date,SVENY01,SVENY02 / 2020-01-02,1.5625,1.625 / 2020-01-13,-0.25,NA / 2020-01-14,1.5,1.75
swap_rates  rates/swaps.csv
    date,tenor,rate / 2020-01-02,3M,0.019 / 2020-01-13,5Y,-0.0025 / 2020-01-14,5Y,0.0175
fama_bliss  rates/fb.csv
    kytreasnox,mcaldt,tmnomprc / 2000047,2020-01-31,98.5 / 2000048,2020-01-31,97.125 / 2000047,2020-02-28,99.25
measures  measures/mine.csv
    date,Fear,Été / 2020-01-02,-0.25,1234.5 / 2020-01-13,0.125, / 2020-01-14,1.5,3
measures_long  measures/mine.csv
    measure_id,date,value / fear,2020-01-02,-0.25 / fear,2020-01-13,1234.5 / été,2020-01-14,0.125
stock_panel  stocks/panel.csv
    ticker,date,ret,market_cap,sic / ZZ,2020-01-02,-0.025,1234567.5,6020 / ZZ,2020-01-13,0.0125,1300000,6020 /
    YY,2020-01-14,0.5,900,2834
crsp_legacy  stocks/crsp.csv
    PERMNO,date,SHRCD,PRC,RET,SHROUT / 10001,2020-01-02,11,-12.5,C,2000 / 10001,2020-01-13,11,1234.5,-0.0125,2000 /
    10002,2020-01-14,10,9.125,0.25,31500
crsp_ciz_daily  stocks/crsp.csv
    PERMNO,DlyCalDt,DlyRet,DlyCap,DlyDelFlg,ShareType / 10001,2020-01-02,-0.0125,1234.5,N,NS /
    10001,2020-01-13,0.25,1300.125,N,NS / 10002,2020-01-14,-0.5,,Y,NS
crsp_ciz_monthly  stocks/crsp.csv
    PERMNO,MthCalDt,MthRet,MthCap / 10001,2020-01-31,-0.0125,1234.5 / 10001,2020-02-28,0.25,1300.125 /
    10002,2020-02-28,-0.5,7
crsp_legacy_names  stocks/names.csv
    permno,namedt,nameendt,shrcd,siccd / 10001,1986-01-09,1993-11-21,11,4920 / 10002,1993-11-22,2020-12-31,10,6020
crsp_ciz_names  stocks/names.csv
    permno,secinfostartdt,secinfoenddt,primaryexch / 10001,1986-01-09,1993-11-21,Q / 10002,1993-11-22,2020-12-31,N
crsp_legacy_delistings  stocks/msedelist.csv
    permno,dlstdt,dlstcd,dlret / 10001,2020-01-02,552,-0.125 / 10002,2020-01-13,233,S / 10003,2020-01-14,574,-0.75
crsp_ciz_delistings  stocks/gone.csv
    permno,delistingdt,delret,delactiontype / 10001,2020-01-02,-0.125,GDR / 10002,2020-01-13,0.0025,MER
crsp_indexes  stocks/index.csv
    date,vwretd,sprtrn / 2020-01-02,0.0075,0.008 / 2020-01-13,-0.0125,-0.01 / 2020-01-14,0.001,0
cboe_download  options/spx_quotedata.csv
    S&P 500 Index,Last: 3257.85,Change: 1 / "Date: January 13, 2020 at 4:15 PM EST",Bid: 1,Ask: 2 /
    Expiration Date,Calls,Bid,Ask,Volume,Strike,Puts,Bid,Ask,Volume /
    2020-02-21,SPX200221C02000000,1250.5,1260.125,0,2000,SPX200221P02000000,0.05,0.15,7 /
    2020-02-21,SPXW200221C03000000,270.5,272,0,3000,SPXW200221P03000000,9.25,9.5,1200
optionmetrics_prices  options/om.csv
    secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,am_settlement,ss_flag /
    108105,2020-01-02,2020-02-21,P,3000000,9.25,9.5,1,0 / 108105,2020-01-13,2020-02-21,C,2002500,1250.5,1260.125,0,0
cboe_datashop  options/shop.csv
    underlying_symbol,quote_date,root,expiration,strike,option_type,bid_1545,ask_1545 /
    ^SPX,2020-01-02,SPXW,2020-02-21,3000,P,9.25,9.5 / ^SPX,2020-01-13,SPX,2020-02-21,2002.5,C,1250.5,1260.125
optionsdx  options/spx_eod_2020.csv
    [QUOTE_DATE],[EXPIRE_DATE],[STRIKE],[C_BID],[C_ASK],[P_BID],[P_ASK] /
    2020-01-02,2020-02-21,3000,270.5,272,9.25,9.5 / 2020-01-13,2020-02-21,2002.5,1250.5,1260.125,0.05,0.15
option_chain  options/chain.csv
    underlying,quotedate,expiration,type,strike,bid,ask / SPX,2020-01-02,2020-02-21,put,3000,9.25,9.5 /
    SPX,2020-01-13,2020-02-21,call,2002.5,1250.5,1260.125
optionmetrics_surface  options/om.csv
    secid,date,days,delta,cp_flag,impl_volatility / 108105,2020-01-02,30,-50,P,0.125 / 108105,2020-01-13,30,50,C,0.11
optionmetrics_standardized  options/om.csv
    secid,date,days,cp_flag,impl_volatility / 108105,2020-01-02,30,P,0.125 / 108105,2020-01-13,30,C,0.11
optionmetrics_forwards  options/om.csv
    secid,date,expiration,amsettlement,forwardprice / 108105,2020-01-02,2020-02-21,1,3260.125 /
    108105,2020-01-13,2020-02-21,0,3290.5
optionmetrics_closes  options/om.csv
    secid,date,close,return / 108105,2020-01-02,3257.5,0.008 / 108105,2020-01-13,3288.125,-0.0125
optionmetrics_dividends  options/om.csv
    secid,date,rate / 108105,2020-01-02,1.875 / 108105,2020-01-13,1.75
optionmetrics_zero_curve  options/om.csv
    date,days,rate / 2020-01-02,30,1.625 / 2020-01-13,1095,1.75
optionmetrics_securities  options/om.csv
    secid,ticker,index_flag / 108105,SPX,1 / 109820,SPY,0
bill_rates  options/bills.csv
    date,rate / 2020-01-02,1.625 / 2020-01-13,1.5 / 2020-01-14,1.55
markit_long  cds/markit.csv
    date,ticker,redcode,tier,tenor,parspread,cdsassumedrecovery / 2020-01-02,ZZ,1A2B3C,SNRFOR,5Y,0.0125,0.4 /
    2020-01-13,ZZ,1A2B3C,SNRFOR,10Y,0.015,0.4
markit_long_conventional  cds/markit.csv
    date,ticker,tenor,convspreard / 2020-01-02,ZZ,5Y,0.0125 / 2020-01-13,ZZ,10Y,0.015
markit_composite  cds/markit.csv
    Date,Ticker,Contributor,Spread3y,Spread5y,Recovery / 2020-01-02,ZZ,Composite,0.875%,1.25%,40% /
    2020-01-13,YY,Composite,,2.5%,37.5%
markit_wide  cds/markit.csv
    Date,Ticker,Ccy,Spread3y,Spread5y / 2020-01-02,ZZ,USD,0.00875,0.0125 / 2020-01-13,YY,USD,,0.025
cds_plain  cds/pool.csv
    date,ticker,3Y,5Y / 2020-01-02,ZZ,87.5,125 / 2020-01-13,YY,1234.5,1300.125
cds_plain_long  cds/pool.csv
    date,ticker,tenor,spread / 2020-01-02,ZZ,5Y,87.5 / 2020-01-13,ZZ,10Y,1234.5
cds_pool_spans  cds/members.csv
    ticker,start_date,end_date / ZZ,2006-09-20,2007-03-19 / YY,2007-03-20,
cds_pool_lists  cds/members.csv
    date,ticker / 2006-09-20,ZZ / 2007-03-20,YY
holdings  portfolios/book.csv
    date,ticker,value / 2020-01-02,ZZ,1234.5 / 2020-01-13,YY,-87.25
"""


def _samples():
    for entry in _TABLE.strip().replace("\n    ", " ").splitlines():
        name, path, lines = entry.split(maxsplit=2)
        yield name, (path, lines.replace(" / ", "\n") + "\n")


SAMPLES = dict(_samples())
