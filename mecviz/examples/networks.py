"""The arcs of published Bayesian networks, as the bnlearn repository gives them, with positions of our own."""

from mecviz.examples.entry import Entry

NETWORKS = {
    "asia": Entry(
        "Asia",
        "Lung disease: the network of Lauritzen and Spiegelhalter (1988).",
        """
        asia    60  60 -> tub
        smoke  320  60 -> lung bronc
        tub     60 160 -> either
        lung   240 160 -> either
        bronc  400 160 -> dysp
        either 150 230 -> xray dysp
        xray    60 300
        dysp   320 300
        """,
    ),
    "sachs": Entry(
        "Sachs",
        "Protein signalling: the network of Sachs, Perez, Pe'er, Lauffenburger and Nolan (2005).",
        """
        PKC  320 240 -> PKA Jnk P38 Raf Mek
        Plcg 500 130 -> PIP3 PIP2
        PKA  160 150 -> Jnk P38 Raf Mek Erk Akt
        PIP3 500 230 -> PIP2
        Jnk  210 240
        P38  160 330
        Raf  270 150 -> Mek
        PIP2 370 130
        Mek  320  60 -> Erk
        Erk  190  60 -> Akt
        Akt   70  60
        """,
    ),
    "child": Entry(
        "Child",
        "Diagnosis of newborns: the network of Spiegelhalter and Cowell (1992).",
        """
        BirthAsphyxia  155 315 -> Disease
        Disease        235 245 -> LVH DuctFlow CardiacMixing LungParench LungFlow Sick Age
        LVH            120 245 -> LVHreport
        DuctFlow       235 405 -> HypDistrib
        CardiacMixing  345 360 -> HypDistrib HypoxiaInO2
        LungParench    500 245 -> HypoxiaInO2 CO2 ChestXray Grunting
        LungFlow       235  60 -> ChestXray
        Sick           325 190 -> Grunting Age
        LVHreport      120 125
        HypDistrib     345 455 -> LowerBodyO2
        HypoxiaInO2    500 360 -> LowerBodyO2 RUQO2
        CO2            670 245 -> CO2Report
        ChestXray      500  60 -> XrayReport
        Grunting       420 190 -> GruntingReport
        Age            325  95
        LowerBodyO2    500 455
        RUQO2          645 360
        CO2Report      670 160
        XrayReport     655  60
        GruntingReport 420 130
        """,
    ),
    "insurance": Entry(
        "Insurance",
        "Car insurance risk: the network of Binder, Koller, Russell and Kanazawa (1997).",
        """
        Age          775 235 -> SocioEcon GoodStudent RiskAversion SeniorTrain DrivingSkill MedCost
        Mileage      375 510 -> CarValue Accident
        SocioEcon    725 405 -> GoodStudent RiskAversion OtherCar VehicleYear MakeModel HomeBase AntiTheft
        GoodStudent  850 320
        RiskAversion 680 290 -> VehicleYear MakeModel SeniorTrain HomeBase AntiTheft DrivQuality DrivHist
        OtherCar     750 485
        VehicleYear  515 470 -> RuggedAuto Antilock CarValue Airbag
        MakeModel    555 340 -> RuggedAuto Antilock CarValue Airbag
        SeniorTrain  680 185 -> DrivingSkill
        HomeBase     890 405 -> Theft
        AntiTheft    645 475 -> Theft
        RuggedAuto   385 425 -> Cushioning ThisCarDam OtherCarCost
        Antilock     375 340 -> Accident
        CarValue     595 535 -> Theft ThisCarCost
        Airbag       515 405 -> Cushioning
        DrivingSkill 680  85 -> DrivQuality DrivHist
        Theft        730 580 -> ThisCarCost
        Cushioning   470 295 -> MedCost
        DrivQuality  445 170 -> Accident
        DrivHist     565 180
        Accident     260 340 -> ThisCarDam OtherCarCost MedCost ILiCost
        ThisCarDam   260 525 -> ThisCarCost
        OtherCarCost 175 425 -> PropCost
        MedCost      470 235
        ILiCost      140 340
        ThisCarCost  435 580 -> PropCost
        PropCost     175 580
        """,
    ),
    "alarm": Entry(
        "Alarm",
        "Patient monitoring: the network of Beinlich, Suermondt, Chavez and Cooper (1989).",
        """
        LVFAILURE    195 535 -> HISTORY LVEDVOLUME STROKEVOLUME
        HYPOVOLEMIA  360 460 -> LVEDVOLUME STROKEVOLUME
        ERRLOWOUTPUT 510 635 -> HRBP
        ERRCAUTER    885 555 -> HREKG HRSAT
        ANAPHYLAXIS  475 395 -> TPR
        INTUBATION   480 265 -> SHUNT PRESS VENTLUNG MINVOL VENTALV
        FIO2         735 345 -> PVSAT
        PULMEMBOLUS  905 265 -> PAP SHUNT
        KINKEDTUBE   525 145 -> PRESS VENTLUNG
        MINVOLSET    925  60 -> VENTMACH
        DISCONNECT   405  60 -> VENTTUBE
        INSUFFANESTH 895 475 -> CATECHOL
        HISTORY      195 635
        LVEDVOLUME   195 460 -> CVP PCWP
        STROKEVOLUME 360 555 -> CO
        TPR          600 475 -> CATECHOL BP
        PAP          905 165
        SHUNT        730 265 -> SAO2
        VENTMACH     735  60 -> VENTTUBE
        CVP           65 460
        PCWP          80 520
        VENTTUBE     575  60 -> PRESS VENTLUNG
        PRESS        390 145
        VENTLUNG     630 205 -> MINVOL VENTALV EXPCO2
        MINVOL       505 205
        VENTALV      630 315 -> PVSAT ARTCO2
        PVSAT        735 405 -> SAO2
        ARTCO2       630 385 -> EXPCO2 CATECHOL
        SAO2         845 405 -> CATECHOL
        EXPCO2       510 330
        CATECHOL     725 475 -> HR
        HR           655 555 -> HRBP HREKG HRSAT CO
        HRBP         655 635
        HREKG        755 555
        HRSAT        765 615
        CO           505 555 -> BP
        BP           505 475
        """,
    ),
}
