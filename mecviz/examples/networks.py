"""The arcs of published Bayesian networks, as in the bnlearn repository, with positions of our own."""

from mecviz.examples.entry import BuiltInExample

NETWORKS = {
    "asia": BuiltInExample(
        "Asia",
        "Lung disease: the network of Lauritzen and Spiegelhalter (1988).",
        """
        asia    60  60 -> tub
        smoke  330  60 -> lung bronc
        tub     60 160 -> either
        lung   250 160 -> either
        bronc  410 160 -> dysp
        either 155 245 -> xray dysp
        xray   155 330
        dysp   410 245
        """,
    ),
    "sachs": BuiltInExample(
        "Sachs",
        "Protein signalling: the network of Sachs, Perez, Pe'er, Lauffenburger and Nolan (2005).",
        """
        PKC  325 270 -> PKA Jnk P38 Raf Mek
        Plcg 495  80 -> PIP3 PIP2
        PKA  125 165 -> Jnk P38 Raf Mek Erk Akt
        PIP3 405 165 -> PIP2
        Jnk  190 270
        P38   95 335
        Raf  255 165 -> Mek
        PIP2 495 250
        Mek  325  60 -> Erk
        Erk  190  60 -> Akt
        Akt   60  60
        """,
    ),
    "child": BuiltInExample(
        "Child",
        "Diagnosis of newborns: the network of Spiegelhalter and Cowell (1992).",
        """
        BirthAsphyxia  100 360 -> Disease
        Disease        200 265 -> LVH DuctFlow CardiacMixing LungParench LungFlow Sick Age
        LVH            105 200 -> LVHreport
        DuctFlow       200 420 -> HypDistrib
        CardiacMixing  320 350 -> HypDistrib HypoxiaInO2
        LungParench    475 265 -> HypoxiaInO2 CO2 ChestXray Grunting
        LungFlow       200  60 -> ChestXray
        Sick           295 210 -> Grunting Age
        LVHreport      105 115
        HypDistrib     320 420 -> LowerBodyO2
        HypoxiaInO2    475 350 -> LowerBodyO2 RUQO2
        CO2            610 265 -> CO2Report
        ChestXray      475  60 -> XrayReport
        Grunting       390 210 -> GruntingReport
        Age            295  95
        LowerBodyO2    475 420
        RUQO2          610 350
        CO2Report      545 190
        XrayReport     600  60
        GruntingReport 390 145
        """,
    ),
    "insurance": BuiltInExample(
        "Insurance",
        "Car insurance risk: the network of Binder, Koller, Russell and Kanazawa (1997).",
        """
        Age          100 270 -> SocioEcon GoodStudent RiskAversion SeniorTrain DrivingSkill MedCost
        Mileage      635 310 -> CarValue Accident
        SocioEcon    305 155 -> GoodStudent RiskAversion OtherCar VehicleYear MakeModel HomeBase AntiTheft
        GoodStudent  100 155
        RiskAversion 240 270 -> VehicleYear MakeModel SeniorTrain HomeBase AntiTheft DrivQuality DrivHist
        OtherCar     415  95
        VehicleYear  340 350 -> RuggedAuto Antilock CarValue Airbag
        MakeModel    440 240 -> RuggedAuto Antilock CarValue Airbag
        SeniorTrain  170 380 -> DrivingSkill
        HomeBase     240  60 -> Theft
        AntiTheft    450 155 -> Theft
        RuggedAuto   515 320 -> Cushioning ThisCarDam OtherCarCost
        Antilock     400 400 -> Accident
        CarValue     565 240 -> Theft ThisCarCost
        Airbag       375 290 -> Cushioning
        DrivingSkill 100 455 -> DrivQuality DrivHist
        Theft        505  60 -> ThisCarCost
        Cushioning   515 390 -> MedCost
        DrivQuality  320 525 -> Accident
        DrivHist     240 455
        Accident     545 455 -> ThisCarDam OtherCarCost MedCost ILiCost
        ThisCarDam   690 370 -> ThisCarCost
        OtherCarCost 705 455 -> PropCost
        MedCost      390 455
        ILiCost      545 530
        ThisCarCost  690 240 -> PropCost
        PropCost     805 335
        """,
    ),
    "alarm": BuiltInExample(
        "Alarm",
        "Patient monitoring: the network of Beinlich, Suermondt, Chavez and Cooper (1989).",
        """
        LVFAILURE    570 125 -> HISTORY LVEDVOLUME STROKEVOLUME
        HYPOVOLEMIA  715 120 -> LVEDVOLUME STROKEVOLUME
        ERRLOWOUTPUT 470 510 -> HRBP
        ERRCAUTER    730 415 -> HREKG HRSAT
        ANAPHYLAXIS  545 220 -> TPR
        INTUBATION   155 335 -> SHUNT PRESS VENTLUNG MINVOL VENTALV
        FIO2         225 395 -> PVSAT
        PULMEMBOLUS  155 510 -> PAP SHUNT
        KINKEDTUBE   220 215 -> PRESS VENTLUNG
        MINVOLSET     95  60 -> VENTMACH
        DISCONNECT   105 130 -> VENTTUBE
        INSUFFANESTH 445 455 -> CATECHOL
        HISTORY      395 125
        LVEDVOLUME   570  60 -> CVP PCWP
        STROKEVOLUME 715 180 -> CO
        TPR          545 325 -> CATECHOL BP
        PAP          305 510
        SHUNT        155 450 -> SAO2
        VENTMACH     270  60 -> VENTTUBE
        CVP          720  60
        PCWP         430  60
        VENTTUBE     270 130 -> PRESS VENTLUNG
        PRESS         95 215
        VENTLUNG     320 275 -> MINVOL VENTALV EXPCO2
        MINVOL       195 275
        VENTALV      320 335 -> PVSAT ARTCO2
        PVSAT        320 395 -> SAO2
        ARTCO2       445 335 -> EXPCO2 CATECHOL
        SAO2         290 450 -> CATECHOL
        EXPCO2       445 275
        CATECHOL     445 395 -> HR
        HR           620 415 -> HRBP HREKG HRSAT CO
        HRBP         620 510
        HREKG        730 485
        HRSAT        730 345
        CO           715 280 -> BP
        BP           625 325
        """,
    ),
    "pathfinder": BuiltInExample(
        "Pathfinder",
        "Lymph-node disease: the network of Heckerman, Horvitz and Nathwani (1992).",
        """
        Fault -> F1 F97 F2 F78 F3 F4 F5 F53 F6 F7 F56 F8 F9 F10 F55 F52 F11 F12 F13 F14 F15 F16 F17 F18
        Fault -> F19 F41 F44 F20 F90 F21 F22 F23 F24 F25 F26 F27 F28 F92 F98 F30 F31 F32 F33 F34 F35 F36
        Fault -> F37 F84 F96 F38 F39 F40 F42 F43 F45 F46 F47 F85 F48 F49 F50 F51 F83 F54 F57 F58 F59 F60
        Fault -> F61 F62 F63 F64 F65 F66 F67 F68 F69 F72 F70 F71 F73 F74 F75 F76 F77 F79 F80 F81 F82 F87
        Fault -> F88 F89 F91 F93 F94 F95 F99 F100 F105 F101 F102 F103 F104 F106 F107 F108
        F97 -> F2 F78 F3 F4 F5 F18 F98 F42 F100 F105 F103 F104 F106
        F2 -> F5
        F78 -> F3
        F4 -> F100
        F53 -> F6 F8 F61
        F56 -> F8 F32
        F8 -> F13
        F55 -> F52
        F52 -> F11
        F15 -> F16
        F17 -> F18
        F41 -> F20 F31 F84 F96 F38 F39 F40 F83 F87 F94 F107
        F44 -> F20 F31 F47 F85 F48 F49 F50 F82 F88 F107
        F20 -> F31 F84 F85 F86
        F90 -> F21
        F21 -> F22
        F92 -> F29
        F98 -> F30 F74 F99
        F30 -> F74
        F31 -> F87 F88 F89
        F84 -> F96 F39 F83 F86
        F96 -> F38 F39 F40 F94
        F85 -> F48 F86 F82
        F83 -> F54 F93
        F61 -> F62 F66
        F72 -> F86 F70 F71 F81 F89 F95
        F86 -> F70 F81
        F82 -> F93
        F87 -> F89
        F88 -> F89
        F105 -> F101 F102
        """,
        is_placed=False,
    ),
}
