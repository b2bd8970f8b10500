using System.Globalization;

namespace SimCluster.Sales;

/// <summary>The usual headers for each role, in lower case without spaces. Earlier ones win, and those in one string tie.</summary>
internal static class ColumnNames
{
    private const string Closing = "closingstock closinginventory closing endingstock endinginventory endstock endofdaystock eodstock "
        + "stockend stockclosing stockatclose closingonhand endingonhand endbestand";

    private const string Opening =
        "openingstock openinginventory opening beginninginventory startingstock startinginventory stockstart anfangsbestand";

    private const string OutOfStock = "outofstock stockout oos soldout isoutofstock isstockout stockoutflag";

    private const string Closed = "closed isclosed storeclosed";

    /// <summary>Headers from shop and ERP exports that can only mean a count. Earlier ones win.</summary>
    private const string ExportedUnits =
        "itemssold netitemssold netquantity netqty netunits netunitssold totalunits totalunitssold totalqty "
        + "totalquantity lineitemquantity itemquantity itemqty productquantity quantitypurchased itemspurchased invoicedquantity "
        + "quantityinvoiced qtyinvoiced billedquantity quantityshipped shippedquantity qtyshipped unitsordered quantityordered "
        + "orderedquantity qtyordered orderquantity orderqty numbersold nosold numsold piecessold pieces pcs qtyinunitofentry "
        + "verkaufsmenge stückzahl";

    private static readonly Dictionary<string, (ColumnRole Role, int Rank)> Known = Index(new()
    {
        [ColumnRole.Product] = ("product sku productid itemid skuid productcode itemcode skucode itemno itemnbr itemnumber productnumber "
            + "item article articleid articleno material upc ean gtin barcode stockcode productname itemname artikel artikelnummer "
            + "artikelnr produkt produit producto uniqueid series seriesid "
            + "variantsku productvariantsku lineitemsku sellersku merchantsku asin plu matnr materialnumber partnumber partno productno "
            + "articlenumber producttitle lineitemname itemtitle menuitem articlename itemdescription productdescription").Split(' '),
        [ColumnRole.Location] = ("location store shop locationid storeid shopid storeno storenbr storenumber storecode locationcode "
            + "site siteid branch branchid outlet warehouse warehouseid storename shopname locationname filiale standort magasin tienda "
            + "poslocation poslocationname storelocation branchname branchcode outletname sitename warehousecode plant werks").Split(' '),
        [ColumnRole.Date] = ("date salesdate saledate transactiondate orderdate invoicedate businessdate datetime timestamp ds dt "
            + "datum fecha weekstart weekstarting weekcommencing weekending yearweek yearmonth day week weekno weeknumber month "
            + "step time t d tag woche monat").Split(' '),
        [ColumnRole.Episode] = ["episode"],
        [ColumnRole.Period] = ["period"],
        [ColumnRole.Sales] =
        [
            "unitssold qtysold quantitysold soldunits soldqty soldquantity salesqty salesquantity salesunits unitsales",
            "sales sale sold qty quantity units menge absatz verkauf quantité ventes cantidad ventas unidades",
            "demand", "dailysales weeklysales monthlysales", "volume", "y", .. ExportedUnits.Split(' '),
        ],
        [ColumnRole.Stock] =
        [
            "stock", Opening,
            "onhand stockonhand unitsonhand qtyonhand quantityonhand onhandqty onhandunits inventoryonhand soh inventory stocklevel "
                + "inventorylevel stockqty unitsinstock bestand lagerbestand",
            Closing,
        ],
        [ColumnRole.InStock] = ["instock isinstock instockflag", OutOfStock, "available availability"],
        [ColumnRole.Open] = ["open isopen storeopen", Closed],
        [ColumnRole.Holding] = ["holding holdingcost overagecost"],
        [ColumnRole.LostSale] = ["lostsale lostsalecost lostsalescost shortagecost stockoutcost underagecost penaltycost"],
        [ColumnRole.MaxStock] = ["maxstock", "cap capacity shelfcapacity"],
        [ColumnRole.Promotion] = ("promotion promo onpromotion onpromo ispromotion ispromo promotionflag promoflag promoted ispromoted "
            + "promotions promos inpromotion promoactive onoffer isonoffer offerflag specialoffer onspecial ondeal onsale isonsale "
            + "promotiontype promotype promotionname promoname promotionid promoid offer deal campaign isdiscounted discounted "
            + "aktion angebot werbung promoción promocion oferta promozione promoção actie aanbieding").Split(' '),
        [ColumnRole.Price] = ("unitprice priceperunit sellprice sellingprice saleprice salesprice actualprice shelfprice price "
            + "lineitemprice itemprice netprice averageprice avgprice retailprice einzelpreis verkaufspreis vkpreis preis prixunitaire "
            + "prix preciounitario precio prezzo preço prijs").Split(' '),
    });

    /// <summary>Folds a header, leaving out a unit in brackets: "Sales (units)".</summary>
    public static string Fold(string header) => CellText.Fold(header.IndexOfAny(['(', '[']) is > 0 and int unit ? header[..unit] : header);

    public static (ColumnRole Role, int Rank)? RoleOf(string header) =>
        Known.TryGetValue(CellText.Fold(header), out var known) || Known.TryGetValue(Fold(header), out known) ? known : null;

    /// <summary>Null if a header of stock does not say when it was counted.</summary>
    public static StockTiming? TimingOf(string header) =>
        IsAmong(header, Closing) || IsAmong(CellText.Fold(header), Closing) ? StockTiming.Closing
        : IsAmong(header, Opening) ? StockTiming.Opening
        : null;

    /// <summary>Whether a header of sales could as well head revenue.</summary>
    public static bool MayBeMoney(string header) =>
        NamesCurrency(header) || IsAmong(header, "sales sale verkauf ventes ventas dailysales weeklysales monthlysales");

    public static bool NamesCurrency(string header) =>
        header.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol)
        || header.Split('(', ')', '[', ']').Any(part => part is "USD" or "EUR" or "GBP" or "CHF");

    public static bool CountsUnits(string header) => IsAmong(header, ExportedUnits) || IsAmong(header, "qty quantity units menge cantidad");

    /// <summary>Whether true means out of stock, or shut.</summary>
    public static bool IsNegativeFlag(string header) => IsAmong(header, OutOfStock) || IsAmong(header, Closed);

    /// <summary>Columns that sit among the series of a wide file without being one.</summary>
    public static bool IsNeverASeries(string header) =>
        header == "" || CellText.IsTotal(header) || IsAmong(header, "year quarter weekday dayofweek dow holiday isholiday index unnamed0");

    private static bool IsAmong(string header, string names) => names.Split(' ').Contains(Fold(header));

    private static Dictionary<string, (ColumnRole, int)> Index(Dictionary<ColumnRole, IEnumerable<string>> ranked) => ranked
        .SelectMany(role => role.Value.SelectMany((names, rank) => names.Split(' ').Select(name => (Name: name, role.Key, Rank: rank))))
        .ToDictionary(entry => entry.Name, entry => (entry.Key, entry.Rank));
}
